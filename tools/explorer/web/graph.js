// A query's graph, with the witness of one pair lit.

class GraphView {
  /** @param {Pair[]} pairs */
  constructor(pairs) {
    this.pairs = pairs;
    this.selected = 0;
    this.fit = placePicture("graph");
    pairs.forEach(
        ({source, target}, i) => appendButton(
            element("#pairs"), `${source.name} → ${target.name}`, () => this.select(i)));
    const {pairCount = 0, edgeCount = 0, drawnEdges = 0} = data;
    if (pairs.length < pairCount) {
      noteCut(
          "#graph .wide",
          `the first ${pairs.length} of ${counted(pairCount, "pair")}. ` +
              "Raise --pairs, or choose with --from and --to.");
    }
    if (drawnEdges < edgeCount) {
      noteCut(
          "#graph .wide",
          `${drawnEdges} of ${counted(edgeCount, "edge")} are drawn, ` +
              "those of witnesses first. Raise --drawn-edges for more.");
    }
  }

  enter() {
    this.fit();
    this.move(0);
  }

  /** @param {number} distance */
  move(distance) {
    if (this.pairs.length > 0) {
      this.select(Math.min(Math.max(this.selected + distance, 0), this.pairs.length - 1));
    }
  }

  /** @param {number} index */
  select(index) {
    const {source, target, steps, length} = this.pairs[index];
    this.selected = index;
    chooseRow(element("#pairs"), index);
    unmarkAll("graph", "lit");
    unmarkAll("graph", "end");
    mark(`v${source.vertex}`, "end");
    mark(`v${target.vertex}`, "end");
    let walk = source.name;
    for (const {edge, backwards, label, vertex, name} of steps) {
      mark(`e${edge}`, "lit");
      mark(`v${vertex}`, "lit");
      walk += backwards ? ` ←${label}─ ${name}` : ` ─${label}→ ${name}`;
    }
    mark(`v${source.vertex}`, "lit");
    const cut = steps.length < length ? ` … cut after ${steps.length}` : "";
    const undrawn = steps.some((step) => step.edge < 0) ? ", not all drawn" : "";
    element("#witness").textContent = `${walk}${cut}  (${counted(length, "edge")}${undrawn})`;
    bringIntoSight(document.getElementById(`v${source.vertex}`));
  }
}
