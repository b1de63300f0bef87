package org.backstop.cli;

import static org.backstop.core.shell.CoreServices.verificationService;

import com.google.common.collect.Lists;
import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.backstop.core.scheme.Scheme;
import org.backstop.core.shell.BackstopCompleter;

/** Completes the name of an active scheme. */
@Service
public class SchemeCompleter extends BackstopCompleter {
    @Override
    protected List<String> names() {
        return Lists.transform(verificationService().schemes(), Scheme::name);
    }
}
