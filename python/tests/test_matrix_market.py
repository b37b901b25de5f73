import os
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse


def as_array(matrix):
    return np.reshape(list(matrix.data()), (matrix.rows(), matrix.columns()))


def test_every_public_file_reads_as_scipy_reads_it(spark, root):
    folder = Path(os.environ.get("IRLS_DATA", root / "../shared/data")) / "matrix-market"
    if not folder.exists():
        pytest.skip("needs the public data set matrix-market; set IRLS_DATA to its folder")
    files = sorted(folder.rglob("*.mtx*"))
    assert len(files) > 20
    for file in files:
        stored = spark._jvm.irls.spark.io.matrixmarket.MatrixFiles.read(
            str(file), spark._jsc.hadoopConfiguration()
        )
        ours = as_array(stored.real())
        if stored.imaginary().isPresent():
            ours = ours + 1j * as_array(stored.imaginary().get())
        theirs = scipy.io.mmread(file, spmatrix=False)
        theirs = theirs.toarray() if scipy.sparse.issparse(theirs) else theirs
        np.testing.assert_array_equal(ours, theirs, err_msg=file.name)
