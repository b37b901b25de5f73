import numpy as np
import scipy.io
import scipy.sparse


def as_array(matrix):
    return np.reshape(list(matrix.data()), (matrix.rows(), matrix.columns()))


def test_every_public_file_reads_as_scipy_reads_it(spark, public_data):
    files = sorted(public_data("matrix-market").rglob("*.mtx*"))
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
