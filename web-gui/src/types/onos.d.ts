// The little that the overlay uses of ONOS's legacy GUI.

declare const angular: { module(name: string, requires: string[]): { run(injected: unknown[]): void } };

interface OverlayUpdate extends Overview {
  highlights: object;
  /** The links that are down, which ONOS may have taken off its view. */
  missing: { a: string; b: string }[];
}
interface TopoOverlayService {
  register(overlay: object): void;
  showHighlights(highlights: object): void;
}
interface WebSocketService {
  sendEvent(type: string, payload: object): void;
  bindHandlers(handlers: Record<string, (update: OverlayUpdate) => void>): void;
}
