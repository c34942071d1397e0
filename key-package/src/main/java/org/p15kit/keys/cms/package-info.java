/**
 * CMS (RFC 5652) for key files and soft tokens: algorithms, recipients, envelopes and signatures.
 *
 * <p>Bouncy Castle does signatures, key agreement and the ciphers that the JDK lacks. Envelopes and
 * MACs are encoded here instead of by its CMS classes, which copy plaintext into buffers that
 * cannot be wiped, and take longer to load than a common command runs.
 */
package org.p15kit.keys.cms;
