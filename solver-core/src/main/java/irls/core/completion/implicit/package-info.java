/**
 * The insides of the method for implicit feedback. Internal. Below, n is one more than a member's
 * entries.
 *
 * <p><b>Factors</b> minimise the {@link irls.core.completion.implicit.Loss}. An entry's weight w is
 * a {@link irls.core.completion.implicit.Strength}. A sweep updates the rows and then the columns,
 * each by two steps of conjugate gradients.
 *
 * <p><b>Neighbours.</b> Each column j keeps the other columns t with the largest
 *
 * <pre>
 *   n_j^(-shape) n_t^(shape - 1) * the sum over the rows i that have both of n_i^(-damping)
 * </pre>
 *
 * <p>A row gains that amount at t for each of its columns j, times w_ij / sqrt(n_i). The work grows
 * with the square of a row's length, so a row with more than 400 entries offers a sample of 400.
 *
 * <p><b>Followers</b> are kept likewise, at the shape 0.75. The sum is over the next ten events of
 * a row, each 0.7 less than the one before. A row offers its latest 2,000 events, and those of one
 * visit are ordered by lot. The <b>transitions</b> are factors of the matrix of each column's 30
 * strongest followers.
 *
 * <p>The <b>trend</b> of a column is (0.3 + its fading events) / n_j, over the same rate for all
 * columns, to a power.
 *
 * <p><b>Content.</b> Features are flags, weighted by log(columns / those that have the flag). Two
 * columns are alike by their cosine, where each squared length is raised by half the mean one. A
 * row keeps the 200 strongest features of its columns. A new column takes the mean factors of the
 * 30 nearest fitted ones, and the content has at least the share 1 in its scores.
 *
 * <p>The <b>search</b> judges up to 5,000 rows, each on its 200 best columns. Its NDCG is smoothed,
 * so that near scores share their places, which makes the choice steadier.
 */
package irls.core.completion.implicit;
