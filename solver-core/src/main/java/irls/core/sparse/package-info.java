/**
 * Recovery of sparse vectors, or of matrices with few non-zero entries: thresholding and matching
 * pursuit. IRLS for sparse vectors is {@link irls.core.structured.Girls} with one entry penalty.
 */
package irls.core.sparse;
