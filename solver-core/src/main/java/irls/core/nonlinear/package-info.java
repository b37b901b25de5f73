/** Robust fits of nonlinear models: NR-IRLS, greedy sparse recovery on top of it, and formulas. */
package irls.core.nonlinear;
