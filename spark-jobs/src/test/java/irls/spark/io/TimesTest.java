package irls.spark.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "31.12.2024 | UNKNOWN | 2024-12-31T00:00:00Z",
        "12/31/2024 1:05 PM | UNKNOWN | 2024-12-31T13:05:00Z",
        "12/31/24, 12:05:30 am | UNKNOWN | 2024-12-31T00:05:30Z",
        "01/02/2024 | DMY | 2024-02-01T00:00:00Z",
        "01/02/2024 | MDY | 2024-01-02T00:00:00Z",
        "24/03/01 | YMD | 2024-03-01T00:00:00Z",
        "24/03/01 | DMY | 2001-03-24T00:00:00Z",
        "99-12-31 | UNKNOWN | 1999-12-31T00:00:00Z",
        "31.12.99 | UNKNOWN | 1999-12-31T00:00:00Z",
        "1880-01-01 00:00:00-04:56:02 | UNKNOWN | 1880-01-01T04:56:02Z",
        "1/1/1995 | UNKNOWN | 1995-01-01T00:00:00Z",
        "1. 2. 2024 7:00:00,5 | DMY | 2024-02-01T07:00:00.5Z",
        "1 Jan 2025 | MDY | 2025-01-01T00:00:00Z",
        "02-Sept-95 10:00 GMT | UNKNOWN | 1995-09-02T10:00:00Z",
        "March 3, 2001 | DMY | 2001-03-03T00:00:00Z",
        "5. Okt. 2024 | UNKNOWN | 2024-10-05T00:00:00Z",
        "5 f\u00e9vr. 2024 | UNKNOWN | 2024-02-05T00:00:00Z",
        "2024\u5e743\u67081\u65e5 | DMY | 2024-03-01T00:00:00Z",
        "2024.03.01. | DMY | 2024-03-01T00:00:00Z",
        "2024-03-01T01:00:00+02:00 | DMY | 2024-02-29T23:00:00Z"
      })
  void datesAreDaysSince1970(String text, DateOrder order, Instant expected) {
    assertThat(Times.parse(text, NumberStyle.PLAIN, order, MissingMarker.NONE))
        .isCloseTo(expected.toEpochMilli() / 86_400_000.0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "01/02/2024, UNKNOWN, --date-order",
    "24-12-31, UNKNOWN, --date-order ymd",
    "31.12.24, UNKNOWN, --date-order dmy",
    "01/02/2024, YMD, --date-order dmy",
    "12/31/2024, DMY, with the day first",
    "30 Feb 2024, UNKNOWN, not a date of the calendar",
    "2024-01-01 25:00, UNKNOWN, not a date of the calendar",
    "3 red 2024, UNKNOWN, not a number"
  })
  void othersAreRefusedWithTheCause(String text, DateOrder order, String cause) {
    assertThatThrownBy(() -> Times.parse(text, NumberStyle.PLAIN, order, MissingMarker.NONE))
        .hasMessageContaining(cause);
  }
}
