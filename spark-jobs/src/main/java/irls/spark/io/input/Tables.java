package irls.spark.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import irls.core.solve.BadInputException;
import irls.spark.io.InputFile;
import irls.spark.io.matrixmarket.MatrixMarket;
import irls.spark.io.matrixmarket.MatrixMarketTable;
import irls.spark.io.table.ManagedTables;
import irls.spark.io.table.ParquetTable;
import irls.spark.io.table.Reading;
import irls.spark.io.table.Table;
import irls.spark.io.table.TextOptions;
import irls.spark.io.text.TextTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Opens tables, whose format is known by their first bytes. */
public record Tables(Supplier<SparkSession> spark, Configuration hadoop, TextOptions options) {

  /** Opens a file, a folder or a glob. {@code isColumnName} helps to find a header in text. */
  public Table open(String input, Predicate<String> isColumnName) {
    Reading reading = new Reading(spark, hadoop, options);
    Optional<Table> managed = ManagedTables.open(input, reading);
    if (managed.isPresent()) {
      return managed.get();
    }
    List<InputFile> files = InputFile.list(input, hadoop);
    InputFile first =
        files.stream().filter(file -> file.size() > 0).findFirst().orElse(files.get(0));
    byte[] head = first.head(256, hadoop);
    String magic = new String(head, ISO_8859_1);
    if (magic.startsWith("PAR1")) {
      return ParquetTable.open(input, files, reading);
    }
    if (magic.startsWith("\u00d0\u00cf\21\u00e0")) {
      throw new BadInputException(first.name() + ": this is a workbook; save it as CSV");
    }
    if (MatrixMarket.recognises(head) || first.path().getName().endsWith(".mtx")) {
      return MatrixMarketTable.open(InputFile.single(input, hadoop), reading);
    }
    return TextTable.open(input, files, reading, isColumnName);
  }

  public Tables with(TextOptions other) {
    return new Tables(spark, hadoop, other);
  }
}
