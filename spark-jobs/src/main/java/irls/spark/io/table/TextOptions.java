package irls.spark.io.table;

import irls.spark.io.MissingMarker;
import java.nio.charset.Charset;
import java.util.Optional;

/** What the user has said about delimited text. Whatever is absent is detected. */
public record TextOptions(
    Optional<String> delimiter,
    Optional<Charset> encoding,
    Optional<Character> decimalMark,
    Optional<Boolean> header,
    Optional<Integer> skipLines,
    MissingMarker missing) {

  public static final TextOptions DETECT =
      new TextOptions(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          MissingMarker.NONE);

  public TextOptions withDelimiter(String text) {
    return new TextOptions(Optional.of(text), encoding, decimalMark, header, skipLines, missing);
  }

  public TextOptions withHeader() {
    return new TextOptions(delimiter, encoding, decimalMark, Optional.of(true), skipLines, missing);
  }
}
