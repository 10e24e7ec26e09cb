/**
 * Who a machine is, and whom it trusts. Each end has a self-signed key and knows the other's by its
 * fingerprint; the platform's TLS 1.3 proves that the other holds it.
 */
@NullMarked
package belfry.common.trust;

import org.jspecify.annotations.NullMarked;
