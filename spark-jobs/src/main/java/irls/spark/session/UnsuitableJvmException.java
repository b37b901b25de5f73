package irls.spark.session;

/**
 * This JVM has too little heap for some work, or the wrong version. The message says what to do.
 */
public final class UnsuitableJvmException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public UnsuitableJvmException(String message) {
    super(message);
  }
}
