package org.backstop.core.service;

/** All of core's small services in one, as release 1.0.0 had them. */
public interface BackstopService extends StreamService, StatusService, VerificationService, ExtensionService {}
