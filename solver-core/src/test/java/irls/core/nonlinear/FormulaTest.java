package irls.core.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import irls.core.solve.BadInputException;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  private static Formula parse(String text) {
    return Formula.parse(text, List.of("b"));
  }

  @ParameterizedTest
  @CsvSource({
    "-b^2, -9",
    "2^b^2, 512",
    "b - 1 - 1, 1",
    "b / 2 / 3, 0.5",
    "b ** -1 * 6, 2",
    "1 + b * [2 + .5e1], 22",
    "cos(pi * b), -1",
    "LOG10(10^b), 3"
  })
  void followsTheUsualPrecedence(String right, double value) {
    assertThat(parse("y ~ " + right).fitted(new double[][] {{0}}, new double[] {3})[0])
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exp", "expm1", "log", "log1p", "log2", "log10", "sqrt", "abs", "sin", "cos", "tan", "asin",
        "acos", "atan", "sinh", "cosh", "tanh", "erf"
      })
  void derivativesAgreeWithDifferences(String function) {
    double[] x = IntStream.range(0, 700).mapToDouble(i -> 0.2 + i / 1000.0).toArray();
    Formula formula =
        Formula.parse(
            "y ~ -a^2 * " + function + "(b*x) + (a + x)^b / (b - x - 2)", List.of("a", "b"));
    assertThat(
            Derivatives.check(formula.residuals(new double[][] {x, x}), new double[] {1.5, 0.7})
                .error())
        .isLessThan(1e-8);
  }

  @Test
  void powersAndRootsHaveDerivativesAtZero() {
    assertThat(
            parse("y ~ x^b + sqrt(b*x)")
                .residuals(new double[][] {{1}, {0}})
                .jacobian(new double[] {0.5})
                .data())
        .containsExactly(0);
  }

  @Test
  void quotedNamesAreColumns() {
    Formula formula = parse("log(`flow (l/s)`) ~ b * \"b\" + 'pi'");
    assertThat(formula.columns()).containsExactly("flow (l/s)", "b", "pi");
    assertThat(formula.predictors()).containsExactly("b", "pi");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "y ~ b * (1 - x | 9 | never closed",
        "y ~ b x | 7 | expected an operator",
        "y ~ b * | 8 | found the end",
        "y ~ exq(b) | 5 | 'exq' is not a function",
        "y ~ b * `x | 9 | quote is never closed",
        "b * y ~ x | 1 | cannot stand on the left",
        "y + x | 6 | expected '~'",
        "y ~ b; System.exit(0) | 6 | found ';'"
      })
  void anErrorPointsAtItsPlace(String text, int character, String cause) {
    assertThatThrownBy(() -> parse(text))
        .hasMessageContainingAll("at character " + character + ":", cause)
        .hasMessageEndingWith("\n  " + " ".repeat(character - 1) + "^");
  }

  @Test
  void lengthAndNestingHaveLimits() {
    assertThat(parse("y ~ b" + "+b".repeat(4000)).fitted(new double[][] {{0}}, new double[] {1}))
        .containsExactly(4001);
    assertThatThrownBy(() -> parse("y ~ b" + "+b".repeat(5000)))
        .hasMessageContaining("limit is 10,000");
    for (String opening : List.of("(", "-", "b^", "exp(")) {
      assertThatThrownBy(() -> parse("y ~ " + opening.repeat(2000) + "b"))
          .hasMessageContaining("deeper than 100");
    }
  }

  @Property(tries = 2000, seed = "1")
  void anyTextIsReadOrRefusedInWords(
      @ForAll
          @StringLength(max = 8)
          @Chars({'b', 'x', '1', '.', 'e', '(', ')', '*', '^', '-', '`', ' ', '~'})
          String text) {
    try {
      assertThat(parse("y ~ b*" + text).parameters()).containsExactly("b");
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageContaining("at character");
    }
  }
}
