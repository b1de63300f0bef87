package org.backstop.sandbox.onos;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Map;
import org.backstop.core.net.Arc;
import org.backstop.sandbox.network.SimulatedNetwork;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Annotations;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.DefaultLink;
import org.onosproject.net.Link;
import org.onosproject.net.link.LinkEvent;
import org.onosproject.net.provider.ProviderId;

/** {@link LinkService}. A link is there for as long as its cable is up. */
public final class Links extends Listeners<LinkEvent> {
    private final SimulatedNetwork simulated;
    private final Map<ConnectPoint, Arc> arcs;
    private final Map<ConnectPoint, Link> links;

    public Links(SimulatedNetwork simulated) {
        this.simulated = simulated;
        this.arcs = Maps.uniqueIndex(simulated.network().arcs(), Arc::from);
        this.links = ImmutableMap.copyOf(Maps.transformValues(arcs, Links::link));
        simulated.addListener(cables -> cables.forEach(cable -> cable.arcs()
                .forEach(arc -> post(new LinkEvent(
                        isUp(arc.from()) ? LinkEvent.Type.LINK_ADDED : LinkEvent.Type.LINK_REMOVED,
                        links.get(arc.from()))))));
    }

    private static Link link(Arc arc) {
        Annotations notes = DefaultAnnotations.builder()
                .set(AnnotationKeys.METRIC, String.valueOf(arc.metric()))
                .set(
                        AnnotationKeys.LATENCY,
                        String.valueOf(Math.round(arc.traits().latencyMs() * 1e6)))
                .set(AnnotationKeys.BANDWIDTH, String.valueOf(arc.traits().mbps()))
                .build();
        return DefaultLink.builder()
                .providerId(ProviderId.NONE)
                .src(arc.from())
                .dst(arc.to())
                .type(Link.Type.DIRECT)
                .annotations(notes)
                .build();
    }

    private boolean isUp(ConnectPoint from) {
        return arcs.containsKey(from) && !simulated.failure().contains(arcs.get(from));
    }

    public Iterable<Link> getActiveLinks() {
        return Maps.filterKeys(links, this::isUp).values();
    }

    public Link getLink(ConnectPoint from, ConnectPoint to) {
        return isUp(from) && arcs.get(from).to().equals(to) ? links.get(from) : null;
    }
}
