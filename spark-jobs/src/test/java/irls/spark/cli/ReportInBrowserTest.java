package irls.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import irls.spark.Fixtures;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

/** Opens reports in headless Chromium, through a page that looks at what was rendered. */
@Tag("long")
class ReportInBrowserTest extends CommandTest {
  private static final String HOSTILE = "</title><script>alert(1)</script><b> & \\(x\\)";
  private static final String INSPECTOR =
      """
      <pre id="seen"></pre>
      <iframe src="report.html" onload="
        const page = this.contentDocument;
        seen.textContent = [
          'title ' + encodeURIComponent(page.querySelector('h1').textContent),
          'drawn ' + [...page.images].filter(image => image.naturalWidth > 0).length + ' of ' + page.images.length,
          'injected ' + page.querySelectorAll('script, b').length,
          'fetched ' + this.contentWindow.performance.getEntriesByType('resource').length
        ].join('; ')"></iframe>
      """;

  private String inspect(Path result) throws Exception {
    Optional<Path> browser =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .flatMap(
                bin ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(bin, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(browser.isPresent(), "needs Chromium or Chrome on the PATH");
    List<String> command =
        new ArrayList<>(
            List.of(browser.get().toString(), "--user-data-dir=" + folder.resolve("profile")));
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--allow-file-access-from-files",
            "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // Chromium does not start as root otherwise
    }
    command.add(Fixtures.write(result.resolve("inspector.html"), INSPECTOR).toUri().toString());
    Path dom = folder.resolve("dom.html");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    return Files.readString(dom);
  }

  @Test
  void aStudysChartsAreDrawnOfflineAndItsNamesStayText() throws Exception {
    String study =
        """
        name: '%s'
        trials: 2
        problem: {kind: completion, rows: 12, columns: 12, rank: [1, 2], oversampling: [1.5, 3]}
        solvers: [{method: hm-irls, label: '%s'}]
        """;

    Path result = irls("sweep", file(study.formatted(HOSTILE, HOSTILE))).succeeded().output();

    Document chart =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(result.resolve("charts/success-1.svg").toFile());
    assertThat(chart.getDocumentElement().getTextContent()).contains("</title><script>");
    assertThat(chart.getElementsByTagName("script").getLength()).isZero();
    assertThat(result.resolve("charts/heat-map-1.svg"))
        .content()
        .contains("Success rate", "oversampling", "rank");
    // Two panels of success and of error, one heat map, and three pairs of convergence charts.
    assertThat(inspect(result))
        .contains(
            "title %3C%2Ftitle%3E%3Cscript%3Ealert(1)", "drawn 11 of 11; injected 0; fetched 0");
  }

  @Test
  void aModelsPageOpensWithItsVerdictAndEndsWithItsSettings() throws Exception {
    Path data = Fixtures.ROOT.resolve("data");
    Path result =
        irls(
                "complete",
                data.resolve("generated-ratings.csv"),
                "--test",
                data.resolve("generated-ratings-test.csv"),
                "--rank",
                4)
            .succeeded()
            .output();

    assertThat(result.resolve("report.html"))
        .content()
        .containsSubsequence(
            "The model beats the baseline",
            "Predicted against held-out values",
            "Error by number of entries",
            "Calibration",
            "Strength of each factor",
            "<h2>Settings");
    assertThat(inspect(result)).contains("drawn 5 of 5; injected 0; fetched 0");
  }

  @Test
  void aModelOfNoiseIsNotPraised() {
    Random noise = new Random(1);
    String entries =
        IntStream.range(0, 3000)
            .mapToObj(e -> e / 50 + "," + e % 50 + "," + noise.nextGaussian() + "\n")
            .collect(Collectors.joining());

    assertThat(irls("complete", file(entries)).succeeded().output().resolve("report.html"))
        .content()
        .contains("no better than the baseline", "class=\"warning\"")
        .doesNotContain("beats");
  }

  @Test
  void listsTablesAndGroupsHaveTheirCharts() {
    Path data = Fixtures.ROOT.resolve("data");
    Path clicks = data.resolve("generated-clicks.csv");

    assertThat(charts("complete", clicks, "--method", "implicit", "--rank", 4, "--holdout", 0.2))
        .contains("recall-1.svg", "ndcg-1.svg", "popularity-1.svg");
    assertThat(charts("impute", data.resolve("generated-table.csv")))
        .contains("gaps-1.svg", "errors-1.svg");
    assertThat(
            charts(
                "fit",
                data.resolve("generated-sensors.csv"),
                "--model",
                "y ~ a*x",
                "--start",
                "a=1",
                "--by",
                "sensor",
                "--format",
                "csv"))
        .contains("parameter-1.svg", "fit-12.svg");
  }

  private String[] charts(Object... command) {
    return irls(command).succeeded().output().resolve("charts").toFile().list();
  }
}
