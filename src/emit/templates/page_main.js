// Joins the session to the views, and the buttons to the session.
/* global byId, html, range, positionOf, Session, MapView, WaveView, Controls */
/* global showAbout, showVerdict, markRules, showDeviations */

const REPLAY_MILLISECONDS = 600;
// The most moves of the vehicles still to be commanded that are tried for one waypoint's ring.
const MOST_TRIES = 500;
// In a fleet that may always wait, only the few that are in the way need move.
const MOST_FLEET_TRIES = 40;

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
    showAbout(data);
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
    const onEdit = (id, edit) => on(id, "click", () => {
      edit();
      this.seek(session.cursor);
    });
    onEdit("undo", () => session.undo());
    onEdit("redo", () => session.redo());
    onEdit("clear", () => session.change([]));
    onEdit("restore", () => session.change(session.recorded));
    on("save", "click", () => this.save());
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

  step() {
    const { letter } = this.controls;
    if (!byId("play").reportValidity()) return;
    this.session.take(letter);
    this.seek(this.session.cursor);
  }

  /** The signal that a click on this map sets. */
  target(map) {
    const open = map.vehicles.find((signal) => !this.commanded.has(signal));
    return [open, ...map.vehicles, ...map.onMap].find((signal) => signal !== undefined);
  }

  pick(map, at) {
    const signal = this.target(this.maps[map]);
    this.controls.set(signal, BigInt(at));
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
    const position = positionOf(this.session.signals, vehicle);
    const at = position < 0 ? view.placeOf(vehicle) : Number(this.controls.letter[position]);
    return at === undefined ? range(view.map.waypoints.length) : [at, ...view.map.legs[at]];
  }

  /** The shield's answers to `letter`, with each move of the vehicles in `open`. */
  *answers(letter, [vehicle, ...open]) {
    if (vehicle === undefined) {
      yield this.session.answer(this.session.current, letter);
      return;
    }
    for (const at of this.reach(vehicle)) {
      letter[vehicle] = BigInt(at);
      yield* this.answers(letter, open);
    }
  }

  /** The last vehicles' moves are tried first. Those are the ones near a commanded waypoint. */
  inTheWayLast(open, letter) {
    const taken = this.vehicles.filter((one) => !open.includes(one)).map((one) => Number(letter[one]));
    const urgency = (vehicle) => {
      const [here, ...around] = this.reach(vehicle);
      return taken.includes(here) ? 2 : Number(around.some((at) => taken.includes(at)));
    };
    return [...open].sort((a, b) => urgency(a) - urgency(b));
  }

  /** Of each waypoint that is not wrong for `signal`, whether the shield would send it. */
  ringsFor(signal) {
    const { letter } = this.controls;
    const rings = new Map();
    const isFleet = this.session.data.trackers.some((tracker) => tracker.pairwise);
    const open = this.vehicles.filter((other) => other !== signal && !this.commanded.has(other));
    for (const at of letter ? this.reach(signal) : []) {
      letter[signal] = BigInt(at);
      let tries = isFleet ? MOST_FLEET_TRIES : MOST_TRIES;
      for (const { allowed, corrected } of this.answers(letter, this.inTheWayLast(open, letter))) {
        if (allowed) rings.set(at, corrected[signal] === letter[signal] ? "allowed" : "overruled");
        if (rings.get(at) === "allowed" || --tries === 0) break;
      }
    }
    return rings;
  }

  showMaps() {
    const hints = this.maps.map((map) => {
      const signal = this.target(map);
      const { name, output } = this.session.signals[signal];
      map.show(output ? this.ringsFor(signal) : new Map());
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
    byId("undo").disabled = session.undoable.length === 0;
    byId("redo").disabled = session.redoable.length === 0;
    byId("back").disabled = cursor === 0;
    byId("forward").disabled = cursor === length;
    for (const id of ["replay", "clear", "save"]) byId(id).disabled = length === 0;
    byId("next-deviation").disabled = this.nextDeviation() === 0;
    byId("restore").hidden = !(session.data.run && session.edited);
    showVerdict(session);
    markRules(session);
    showDeviations(session, (n) => this.seek(n));
    this.waves.show();
    this.showMaps();
  }
}

window.page = new Page(JSON.parse(byId("data").textContent));
