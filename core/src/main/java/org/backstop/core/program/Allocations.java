package org.backstop.core.program;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.IntStream;

/** The labels, tags and group ids that one {@link ProgramBuilder} handed out. */
final class Allocations {
    final Allocator labels;
    final Allocator tags;
    final Allocator groups;

    Allocations(Layout layout, List<Allocations> before) {
        labels = new Allocator("labels", layout.labelCount(), Lists.transform(before, earlier -> earlier.labels));
        tags = new Allocator("tags", Layout.IDS, Lists.transform(before, earlier -> earlier.tags));
        groups = new Allocator("group ids", Layout.IDS, Lists.transform(before, earlier -> earlier.groups));
    }

    List<Allocator> all() {
        return List.of(labels, tags, groups);
    }

    /** Starts with all that a predecessor's parts hold. */
    void continueFrom(Allocations earlier) {
        IntStream.range(0, all().size())
                .forEach(i -> all().get(i).continueFrom(earlier.all().get(i)));
    }

    /** Lets go of all that no part holds. */
    void handOver(List<Part> added, List<Part> dropped) {
        IntStream.range(0, all().size()).forEach(i -> all().get(i)
                .handOver(
                        Lists.transform(added, part -> part.keys.get(i)),
                        Lists.transform(dropped, part -> part.keys.get(i))));
    }

    Allocations close() {
        labels.close();
        tags.close();
        groups.close();
        return this;
    }
}
