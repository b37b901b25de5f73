package irls.spark.io;

import irls.core.linalg.Matrix;

/** Dense matrices as Matrix Market files. */
public final class MatrixFiles {
  private MatrixFiles() {}

  /** Writes NAME.mtx in the array format, with digits enough to read back exactly. */
  public static void write(Folder folder, String name, Matrix matrix) {
    folder.write(
        name + ".mtx",
        out -> {
          out.write("%%MatrixMarket matrix array real general\n");
          out.write(matrix.rows() + " " + matrix.columns() + "\n");
          for (int j = 0; j < matrix.columns(); j++) {
            for (int i = 0; i < matrix.rows(); i++) {
              out.write(matrix.get(i, j) + "\n");
            }
          }
        });
  }
}
