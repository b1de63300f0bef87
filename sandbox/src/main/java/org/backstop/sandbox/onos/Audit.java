package org.backstop.sandbox.onos;

/** {@link org.onosproject.security.AuditService}, switched off as it is in ONOS by default. */
public final class Audit {
    public boolean isAuditing() {
        return false;
    }
}
