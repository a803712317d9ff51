// Joins the session to the views, and the buttons to the session.
/* global byId, html, range, Session, MapView, WaveView, Controls, showVerdict, showDeviations */

const REPLAY_MILLISECONDS = 600;

class Page {
  constructor(data) {
    this.session = new Session(data);
    this.controls = new Controls(data.signals);
    this.waves = new WaveView(this.session, byId("waves"), (step) => this.seek(step));
    this.maps = data.maps.map((_, i) => new MapView(this.session, i, (at) => this.pick(i, at)));
    byId("maps").append(...this.maps.map((map) => map.element));
    if (this.maps.length === 0) byId("maps").parentElement.append(byId("rules"));
    // The outputs on maps, which clicks command in turn, and those that have had their click.
    this.vehicles = this.maps.flatMap((map) => map.vehicles);
    this.commanded = new Set();
    this.listen();
    this.seek(this.session.cursor);
  }

  listen() {
    const { session } = this;
    const on = (id, type, act) => byId(id).addEventListener(type, act);
    on("slider", "input", (event) => this.seek(Number(event.target.value)));
    on("back", "click", () => this.seek(session.cursor - 1));
    on("forward", "click", () => this.seek(session.cursor + 1));
    on("next-deviation", "click", () => this.seek(this.nextDeviation()));
    on("replay", "click", () => (this.timer ? this.seek(session.cursor) : this.replay()));
    on("undo", "click", () => this.keep(session.cursor - 1));
    on("clear", "click", () => this.keep(0));
    on("save", "click", () => this.save());
    on("restore", "click", () => {
      session.restore();
      this.seek(session.cursor);
    });
    on("play", "input", () => this.showMaps());
    on("play", "submit", (event) => {
      event.preventDefault();
      this.step();
    });
    window.addEventListener("resize", () => {
      this.maps.forEach((map) => map.draw());
      this.waves.show();
    });
  }

  /** The first after the cursor, else the first of all; 0 if there is none. */
  nextDeviation() {
    const { steps, cursor } = this.session;
    const after = (start) => steps.findIndex((step, i) => i >= start && step.deviating) + 1;
    return after(cursor) || after(0);
  }

  keep(count) {
    this.session.keep(count);
    this.seek(count);
  }

  step() {
    if (!byId("play").reportValidity()) return;
    this.session.take(this.controls.letter);
    this.seek(this.session.cursor);
  }

  /** The signal that a click on this map sets. */
  target(map) {
    const open = map.vehicles.find((signal) => !this.commanded.has(signal));
    return [open, ...map.vehicles, ...map.onMap].find((signal) => signal !== undefined);
  }

  pick(map, at) {
    const signal = this.target(this.maps[map]);
    this.controls.set(signal, at);
    this.commanded.add(signal);
    const complete = this.vehicles.every((vehicle) => this.commanded.has(vehicle));
    if (complete && this.vehicles.includes(signal)) this.step();
    else this.showMaps();
  }

  replay() {
    const { session } = this;
    const cursor = session.cursor === session.steps.length ? 0 : session.cursor + 1;
    this.seek(cursor);
    if (cursor === session.steps.length) return;
    this.timer = setTimeout(() => this.replay(), REPLAY_MILLISECONDS);
    byId("replay").textContent = "Pause";
  }

  save() {
    const href = URL.createObjectURL(new Blob([this.session.csv()], { type: "text/csv" }));
    html("a", { href, download: "trace.csv" }).click();
  }

  /** Where a vehicle can be after the next step, as far as its map goes. */
  reach(vehicle) {
    const view = this.maps[this.session.signals[vehicle].map];
    const at = view.placeOf(vehicle);
    return at === undefined ? range(view.map.waypoints.length) : [at, ...view.map.legs[at]];
  }

  /** The waypoints that are not wrong for `signal`, with some move of the vehicles still to come. */
  allowedFor(signal) {
    const { letter } = this.controls;
    const works = (vehicle, at, [next, ...later]) => {
      letter[vehicle] = at;
      if (next === undefined) return this.session.preview(letter).allowed;
      return this.reach(next).some((there) => works(next, there, later));
    };
    const open = this.vehicles.filter((other) => other !== signal && !this.commanded.has(other));
    return new Set(this.reach(signal).filter((at) => works(signal, at, open)));
  }

  showMaps() {
    const hints = this.maps.map((map) => {
      const signal = this.target(map);
      const { name, output } = this.session.signals[signal];
      map.show(output ? this.allowedFor(signal) : new Set());
      return `Click a waypoint to ${output ? "command" : "set"} ${name}.`;
    });
    if (hints.length > 0) hints.push("On the map, arrow keys and Enter do the same.");
    const { cursor, steps } = this.session;
    if (cursor < steps.length) hints.push("A step from here replaces the later ones.");
    byId("hint").textContent = hints.join(" ");
  }

  /** Moves the cursor, ends any replay, and shows everything anew. */
  seek(step) {
    const { session } = this;
    const { length } = session.steps;
    const cursor = session.cursor = Math.max(0, Math.min(step, length));
    clearTimeout(this.timer);
    this.timer = null;
    this.commanded.clear();
    this.controls.follow(session.current);

    Object.assign(byId("slider"), { max: length, value: cursor });
    byId("position").textContent = `Step ${cursor} of ${length}`;
    byId("replay").textContent = "Replay";
    byId("back").disabled = byId("undo").disabled = cursor === 0;
    byId("forward").disabled = cursor === length;
    for (const id of ["replay", "clear", "save"]) byId(id).disabled = length === 0;
    byId("next-deviation").disabled = this.nextDeviation() === 0;
    byId("restore").hidden = !(session.data.run && session.edited);
    showVerdict(session);
    showDeviations(session, (n) => this.seek(n));
    this.waves.show();
    this.showMaps();
  }
}

window.page = new Page(JSON.parse(byId("data").textContent));
