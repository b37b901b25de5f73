/** Seeded random problems with a known answer. */
package irls.core.planted;
