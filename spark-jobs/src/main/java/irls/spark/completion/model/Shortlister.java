package irls.spark.completion.model;

import irls.core.completion.ranking.Candidates;
import irls.core.completion.ranking.TopList;
import irls.spark.io.rows.RowCells;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** Some candidates, in the order of their ids, among which each query finds its best. */
final class Shortlister {
  private final List<Member> candidates;
  private final Optional<Candidates> arranged;
  private final int top;
  private final boolean sameSide;

  Shortlister(List<Member> candidates, int top, boolean sameSide) {
    this.candidates = candidates;
    this.arranged =
        Optional.of(candidates)
            .filter(some -> !some.isEmpty())
            .map(Member::vectors)
            .map(Candidates::new);
    this.top = top;
    this.sameSide = sameSide;
  }

  /** Returns a row of {@link RankedLists} for each query. */
  List<Row> lists(List<Member> queries) {
    List<TopList> tops =
        arranged
            .map(
                all ->
                    all.best(
                        Member.vectors(queries),
                        top,
                        (q, c) -> allows(queries.get(q), candidates.get(c))))
            .orElse(Collections.nCopies(queries.size(), new TopList(0)));
    return IntStream.range(0, queries.size())
        .mapToObj(q -> RowCells.append(queries.get(q).carried(), (Object) places(tops.get(q))))
        .toList();
  }

  private boolean allows(Member query, Member candidate) {
    return sameSide
        ? !Objects.deepEquals(query.id(), candidate.id())
        : !query.hasSeen(candidate) && !candidate.hasSeen(query);
  }

  private Row[] places(TopList best) {
    Row[] places = new Row[best.size()];
    Arrays.setAll(
        places,
        at -> {
          Member partner = candidates.get(best.candidate(at));
          return new RankedLists.Place(
                  partner.id(), best.score(at), partner.index(), partner.entries())
              .row();
        });
    return places;
  }
}
