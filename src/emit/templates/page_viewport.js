// The part of a map that is in view, and zooming and dragging it.
/* exported Viewport */

function boundsOf(points) {
  const extreme = (pick, axis) => points.reduce((v, p) => pick(v, p[axis]), points[0][axis]);
  const span = [0, 1].map((axis) => extreme(Math.max, axis) - extreme(Math.min, axis));
  return { span, middle: [0, 1].map((axis) => extreme(Math.min, axis) + span[axis] / 2) };
}

class Viewport {
  /** It fits `points`, and those of `outlines` that lie near. `redraw` is called on each change. */
  constructor(element, points, outlines, redraw) {
    Object.assign(this, { element, redraw, zoom: 1, dragged: false });
    const { span, middle } = boundsOf(points);
    const near = (p) => p.every((v, axis) => Math.abs(v - middle[axis]) < 0.75 * span[axis]);
    Object.assign(this, boundsOf(points.concat(outlines.filter(near))));
    this.centre = this.middle;
    element.style.setProperty("--tallness", Math.min(2, this.span[1] / this.span[0] || 0));

    element.addEventListener("pointerdown", (event) => {
      this.dragged = false;
      this.grip = [event.clientX, event.clientY];
    });
    element.addEventListener("pointermove", (event) => this.drag(event));
    element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const box = element.getBoundingClientRect();
      this.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150),
                  [event.clientX - box.left, event.clientY - box.top]);
    }, { passive: false });
  }

  /** Call it before drawing. `scale` is then in pixels for each unit of the map. */
  measure() {
    const box = this.element.getBoundingClientRect();
    this.size = [box.width, box.height];
    const margin = Math.max(20, Math.min(44, box.width / 18));
    const fits = this.size.map((side, axis) => Math.max(side - 2 * margin, 1) / this.span[axis]);
    this.scale = (Number.isFinite(Math.min(...fits)) ? Math.min(...fits) : 1) * this.zoom;
  }

  toScreen(point) {
    return point.map((v, axis) => (v - this.centre[axis]) * this.scale + this.size[axis] / 2);
  }

  /** Whether a pixel is in view, by at least these margins. */
  holds(pixel, margins) {
    return pixel.every((v, axis) => v >= margins[axis] && v <= this.size[axis] - margins[axis]);
  }

  fit() {
    this.zoom = 1;
    this.centre = this.middle;
    this.redraw();
  }

  /** The place under the pixel `fixed` stays there. */
  zoomBy(factor, fixed = this.size.map((side) => side / 2)) {
    const zoom = Math.max(0.5, Math.min(500, this.zoom * factor));
    const shift = (1 - this.zoom / zoom) / this.scale;
    this.centre = this.centre.map((v, axis) => v + (fixed[axis] - this.size[axis] / 2) * shift);
    this.zoom = zoom;
    this.redraw();
  }

  /** Centres on `point` if it is out of view. */
  reveal(point) {
    if (this.holds(this.toScreen(point), [16, 16])) return;
    this.centre = point;
    this.redraw();
  }

  drag(event) {
    if (event.buttons !== 1) this.grip = null;
    if (!this.grip) return;
    const at = [event.clientX, event.clientY];
    // A click that slips by a pixel or two is still a click.
    if (!this.dragged && Math.hypot(at[0] - this.grip[0], at[1] - this.grip[1]) < 5) return;
    this.element.setPointerCapture(event.pointerId);
    this.dragged = true;
    this.centre = this.centre.map((v, axis) => v - (at[axis] - this.grip[axis]) / this.scale);
    this.grip = at;
    this.redraw();
  }
}
