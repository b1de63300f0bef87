package org.backstop.workbench.command;

import java.util.concurrent.Callable;

/**
 * A further subcommand: a picocli {@code Command} that returns its exit status. Found by
 * {@link java.util.ServiceLoader}: annotate with {@code AutoService}. {@link Inputs} and {@link Output} are mixins.
 */
public interface Subcommand extends Callable<Integer> {}
