package org.backstop.core.program;

import com.google.common.collect.Lists;
import java.util.List;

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

    Allocations close() {
        labels.close();
        tags.close();
        groups.close();
        return this;
    }
}
