package irls.spark.fitting;

import irls.core.solve.StopReason;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.spark.sql.Row;

/**
 * How the groups fared.
 *
 * @param firstFaulty or null
 * @param stopped those that met the iteration limit
 * @param bounded those with a parameter at a bound
 * @param unassessed those that are sound, and yet have no standard errors
 */
record Tally(
    long groups,
    long failed,
    long faulty,
    long stopped,
    long bounded,
    long unassessed,
    long rows,
    long outliers,
    Group first,
    Group firstFaulty)
    implements Serializable {
  record Group(String key, GroupFit fit) implements Serializable {}

  /** Takes {@link GroupFits#groups}. */
  static Tally of(Stream<Row> rows) {
    List<Group> groups =
        rows.map(row -> new Group(row.get(0).toString(), GroupFit.of(row.getStruct(1)))).toList();
    List<GroupFit> fits = groups.stream().map(Group::fit).toList();
    return new Tally(
        fits.size(),
        fits.stream().filter(GroupFit::hasFailed).count(),
        fits.stream().filter(GroupFit::isFaulty).count(),
        fits.stream()
            .filter(fit -> fit.stopReason().equals(StopReason.ITERATION_LIMIT.label()))
            .count(),
        fits.stream().filter(fit -> fit.atBounds() > 0).count(),
        fits.stream().filter(fit -> fit.standardErrors() == null && fit.error() == null).count(),
        fits.stream().mapToLong(GroupFit::rows).sum(),
        fits.stream().filter(fit -> !fit.hasFailed()).mapToLong(GroupFit::outliers).sum(),
        groups.stream().findFirst().orElse(null),
        groups.stream().filter(group -> group.fit().isFaulty()).findFirst().orElse(null));
  }

  Tally plus(Tally later) {
    return new Tally(
        groups + later.groups,
        failed + later.failed,
        faulty + later.faulty,
        stopped + later.stopped,
        bounded + later.bounded,
        unassessed + later.unassessed,
        rows + later.rows,
        outliers + later.outliers,
        ObjectUtils.firstNonNull(first, later.first),
        ObjectUtils.firstNonNull(firstFaulty, later.firstFaulty));
  }
}
