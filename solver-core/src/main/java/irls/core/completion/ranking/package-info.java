/** Finds the best partners of rows or columns, and measures such lists. Internal. */
package irls.core.completion.ranking;
