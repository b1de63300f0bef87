package org.backstop.experiments;

import com.google.ortools.Loader;
import org.backstop.core.text.BadInputException;

/** The exact solvers. Their native libraries are large, so the packaged archive leaves them to an add-on. */
public final class OrTools {
    private OrTools() {}

    /**
     * Makes them ready. Call it before any class of OR-Tools is touched.
     *
     * @param otherwise how the user can do without them
     * @throws BadInputException if they are missing, or do not run on this machine
     */
    public static void load(String otherwise) {
        try {
            Loader.loadNativeLibraries();
        } catch (NoClassDefFoundError e) {
            throw new BadInputException(
                    "the exact solvers are not installed; unpack the add-on backstop-solvers-"
                            + OrTools.class.getPackage().getImplementationVersion()
                            + ".tar.gz where you unpacked Backstop's archive, or " + otherwise,
                    e);
        } catch (RuntimeException | UnsatisfiedLinkError e) {
            throw new BadInputException("OR-Tools has no native library that runs here; " + otherwise, e);
        }
    }
}
