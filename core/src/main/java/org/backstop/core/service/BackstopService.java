package org.backstop.core.service;

/**
 * All of core's services in one, as release 1.0.0 had them.
 *
 * @deprecated Use those of the four that you need.
 */
@Deprecated
public interface BackstopService extends StreamService, StatusService, VerificationService, ExtensionService {}
