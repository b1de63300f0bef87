package org.backstop.sandbox.onos;

import com.google.common.collect.Iterables;
import org.backstop.sandbox.network.SwitchTables;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;

/** {@link GroupService}. */
public final class Groups {
    private final SwitchTables tables;

    public Groups(SwitchTables tables) {
        this.tables = tables;
    }

    public void addGroup(GroupDescription group) {
        tables.add(group);
    }

    public void removeGroup(DeviceId device, GroupKey key, ApplicationId app) {
        tables.remove(device, key);
    }

    public Group getGroup(DeviceId device, GroupKey key) {
        return tables.group(device, key);
    }

    public Iterable<Group> getGroups(DeviceId device, ApplicationId app) {
        return Iterables.filter(tables.groups(device), group -> group.appId().equals(app));
    }
}
