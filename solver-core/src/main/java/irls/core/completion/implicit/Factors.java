package irls.core.completion.implicit;

import irls.core.completion.blocks.Blocks;
import irls.core.completion.blocks.Kept;
import irls.core.linalg.Matrix;
import irls.core.linalg.Vectors;
import java.util.Arrays;

/** The low-rank part of the scores, on its way to the minimum of a {@link Loss}. */
record Factors(SideFactors rows, SideFactors columns, Loss loss) implements Kept {
  /** The expected norm of a random first vector: small, so that the first scores are near 0. */
  private static final double FIRST_SIZE = 0.1;

  static Factors of(Events events, Blocks<Matrix> rows, Blocks<Matrix> columns, Tuning tuning) {
    SideFactors ofRows = SideFactors.of(events.adjacency().toRows(), rows, 1);
    SideFactors ofColumns =
        SideFactors.of(
            events.adjacency().toColumns(), columns, tuning.get(Hyperparameter.POPULARITY));
    return new Factors(
        ofRows,
        ofColumns,
        Loss.of(
            tuning,
            events.matrix().values().count(),
            ofRows.totals().mass(),
            ofColumns.totals().mass()));
  }

  static Factors random(Events events, int rank, long seed, Tuning tuning) {
    return from(
        events,
        events.byColumn().map(links -> Matrix.zeros(links.members(), rank)),
        rank,
        seed,
        tuning);
  }

  /** Starts from some columns' factors, and from the rows that suit them. */
  static Factors following(
      Events events, Blocks<Matrix> columns, int rank, long seed, Tuning tuning) {
    Factors start = from(events, columns, rank, seed, tuning);
    return new Factors(start.rows.update(start.columns, start.loss), start.columns, start.loss);
  }

  /**
   * A column of zeros gets random factors, since rows that have only such columns would leave it
   * so.
   */
  private static Factors from(
      Events events, Blocks<Matrix> columns, int rank, long seed, Tuning tuning) {
    return of(
        events,
        events.byRow().map(links -> Matrix.zeros(links.members(), rank)),
        events
            .byColumn()
            .zip(
                columns,
                (links, own) ->
                    own.plus(
                        links
                            .random(rank, seed)
                            .scaleRows(
                                Vectors.map(
                                    own.rowNorms(),
                                    norm -> norm == 0 ? FIRST_SIZE / Math.sqrt(rank) : 0)))),
        tuning);
  }

  /** Returns a copy that has other settings. */
  Factors with(Events events, Tuning tuning) {
    return of(events, rows.factors(), columns.factors(), tuning);
  }

  /** Updates the rows and then the columns. These factors are released. */
  Factors sweep() {
    SideFactors solved = rows.update(columns, loss);
    return new Factors(solved, columns.update(solved, loss), loss);
  }

  Factors swept(int sweeps) {
    return sweeps == 0 ? this : sweep().swept(sweeps - 1);
  }

  /** Returns the loss after a sweep. */
  double value() {
    return columns.totals().misfit()
        + columns.totals().absent()
        + columns.totals().penalty()
        + rows.totals().penalty();
  }

  /**
   * Returns the share that they remove of the loss of zeros. Unless it is positive, more sweeps may
   * fade them to nothing.
   */
  double explained(Events events) {
    Strength strength = events.base().to(loss.counts());
    return 1
        - value()
            / events
                .matrix()
                .blocks()
                .sum(block -> Arrays.stream(block.values()).map(strength::of).sum(), Double::sum);
  }

  @Override
  public void close() {
    Kept.all(rows.parts(), columns.parts()).close();
  }
}
