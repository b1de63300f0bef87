package org.backstop.workbench.command;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.backstop.core.text.BadInputException;

/** A folder for results. It is made at once, so that a wrong path is refused before a long run. */
public final class Folder {
    private final Path path;

    public Folder(Path path) {
        this.path = path;
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
        } catch (IOException e) {
            throw refusal(path, e);
        }
    }

    public Path write(String name, String content) {
        return write(path.resolve(name), content);
    }

    static Path write(Path file, String content) {
        try {
            return Files.write(file, content.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw refusal(file, e);
        }
    }

    private static BadInputException refusal(Path path, IOException e) {
        String cause = e instanceof FileSystemException ? ((FileSystemException) e).getReason() : e.getMessage();
        if (e instanceof FileAlreadyExistsException) {
            cause = "a file is in the way";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        } else if (cause == null) {
            cause = "there is no such folder";
        }
        return new BadInputException(path + ": cannot write there (" + cause + "); choose another --out", e);
    }
}
