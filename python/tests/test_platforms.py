"""The one jar on each Spark. A process has one PySpark and one kind of session, so each case
runs the tests of another file in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

import irls.spark
import pyspark
import pytest

HERE = Path(__file__).parent
NEWEST = Path(pyspark.__file__).parents[1]
RELEASES = ["3.5", "4.0", "4.1", "4.2", "newest"]
SMOKE = "test_fit_save_load_and_recommend and not local"


def packages(release):
    """Returns the folder that has this PySpark. scripts/test-installed makes the older ones."""
    return NEWEST if release == "newest" else max(Path(sys.prefix).glob(f"pyspark-{release}.*"))


def run_tests(file, release, *options):
    command = [sys.executable, "-m", "pytest", "--import-mode=importlib", "-p", "no:cacheprovider"]
    settings = {"PYTHONPATH": str(packages(release)), "SPARK_HOME": f"{packages(release)}/pyspark"}
    done = subprocess.run([*command, *options, HERE / file], env=os.environ | settings)
    assert done.returncode == 0


@pytest.mark.parametrize("release", RELEASES)
def test_a_model_is_fitted_saved_and_used(release):
    run_tests("on_each_spark.py", release, "-k", SMOKE)


@pytest.mark.release
@pytest.mark.parametrize("release", RELEASES)
def test_spark_has_all_that_the_jar_calls(release):
    path = f"{irls.spark.jar()}{os.pathsep}{packages(release)}/pyspark/jars/*"
    java = ["java", "--add-modules=jdk.incubator.vector", "-cp", path]
    missing = subprocess.check_output([*java, HERE / "MissingLinks.java", irls.spark.jar()])
    assert missing.decode().splitlines() == []


@pytest.mark.release
@pytest.mark.parametrize("release", RELEASES)
def test_a_classic_session_and_the_command(release):
    run_tests("on_each_spark.py", release, "-k", f"not ({SMOKE})")


@pytest.mark.release
def test_spark_connect():
    run_tests("over_connect.py", "newest")


@pytest.mark.release
def test_the_oldest_spark_connect():
    run_tests("over_connect.py", "4.0", "-k", "evicted or imputer")


def test_spark_connect_is_refused_on_3_5():
    settings = {"PYTHONPATH": str(packages("3.5")), "SPARK_CONNECT_MODE_ENABLED": "1"}
    command = [sys.executable, "-c", "from irls.spark.ml import *; TableImputer()"]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert done.stderr.endswith("over Spark Connect, irls needs PySpark 4 or later\n")
