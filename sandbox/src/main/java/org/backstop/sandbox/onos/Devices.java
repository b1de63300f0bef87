package org.backstop.sandbox.onos;

import static java.util.stream.Collectors.toList;

import com.google.common.collect.Iterables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.backstop.core.net.Switch;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.onlab.packet.ChassisId;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.DefaultDevice;
import org.onosproject.net.DefaultPort;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.driver.Behaviour;
import org.onosproject.net.provider.ProviderId;

/** {@link DeviceService}. A failed switch keeps its control connection, and reports its ports down. */
public final class Devices extends Listeners<DeviceEvent> {
    private final SimulatedNetwork simulated;
    private final Map<DeviceId, Device> devices = new LinkedHashMap<>();

    private final com.google.common.collect.Multimap<DeviceId, ConnectPoint> ports =
            com.google.common.collect.ArrayListMultimap.create();

    public Devices(SimulatedNetwork simulated) {
        this.simulated = simulated;
        simulated.network().switches().forEach(s -> devices.put(s.id(), device(s)));
        simulated.network().hosts().forEach(host -> ports.put(host.attachment().id(), host.location()));
        simulated.network().arcs().forEach(arc -> ports.put(arc.src().id(), arc.from()));
        simulated.addListener(
                cables -> cables.stream().map(cable -> cable.arcs().get(0)).forEach(arc -> {
                    for (ConnectPoint end : List.of(arc.from(), arc.to())) {
                        post(new DeviceEvent(DeviceEvent.Type.PORT_UPDATED, getDevice(end.deviceId()), getPort(end)));
                    }
                }));
    }

    private static Device device(Switch from) {
        DefaultAnnotations.Builder notes = DefaultAnnotations.builder().set(AnnotationKeys.NAME, from.name());
        from.position().ifPresent(at -> notes.set(
                        at.isGeographic() ? AnnotationKeys.LONGITUDE : AnnotationKeys.GRID_X, String.valueOf(at.x()))
                .set(at.isGeographic() ? AnnotationKeys.LATITUDE : AnnotationKeys.GRID_Y, String.valueOf(at.y())));
        return new DefaultDevice(
                ProviderId.NONE,
                from.id(),
                Device.Type.SWITCH,
                "Backstop",
                "simulated",
                "",
                "",
                new ChassisId(from.index() + 1),
                notes.build()) {
            @Override
            public <B extends Behaviour> boolean is(Class<B> behaviour) {
                return false;
            }
        };
    }

    public Device getDevice(DeviceId id) {
        return devices.get(id);
    }

    public Iterable<Device> getAvailableDevices() {
        return devices.values();
    }

    public Iterable<Device> getAvailableDevices(Device.Type type) {
        return Iterables.filter(devices.values(), device -> device.type() == type);
    }

    public boolean isAvailable(DeviceId id) {
        return devices.containsKey(id);
    }

    public String localStatus(DeviceId id) {
        return isAvailable(id) ? "connected" : "No Record";
    }

    /** Long ago, so that nothing waits for a switch to report in. */
    public long getLastUpdatedInstant(DeviceId id) {
        return 0;
    }

    /** Its host ports are always up. */
    public List<Port> getPorts(DeviceId id) {
        return ports.get(id).stream().map(this::getPort).collect(toList());
    }

    public Port getPort(ConnectPoint point) {
        boolean down = simulated
                .network()
                .cableAt(point)
                .filter(simulated.failure().cables()::contains)
                .isPresent();
        return new DefaultPort(getDevice(point.deviceId()), point.port(), !down, Port.Type.COPPER, 0);
    }
}
