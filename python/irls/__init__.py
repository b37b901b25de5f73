"""IRLS on Spark. The packages mirror those of the jar, as PySpark's loaders need."""
