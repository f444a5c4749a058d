// The forest, with one reading chosen at each node, and the tree that those choices make.

/**
 * For each node the first reading that has a finite tree, so that the page opens on no cycle.
 * @param {ForestNode[]} nodes
 */
function finiteReadings(nodes) {
  /** @type {number[]} */
  const chosen = nodes.map((node) => (node.readings.length ? -1 : 0));
  const isFinite = (/** @type {Reading} */ reading) =>
      reading.children.every((child) => chosen[child.node] >= 0);
  // A later reading is taken only when no first reading can be settled any more.
  for (let anyReading = false, done = false; !done;) {
    let settled = false;
    for (let i = nodes.length - 1; i >= 0; i--) {
      const found = chosen[i] < 0 ? nodes[i].readings.findIndex(isFinite) : -1;
      if (found === 0 || (found > 0 && anyReading && !settled)) {
        chosen[i] = found;
        settled = true;
      }
    }
    done = anyReading && !settled;
    anyReading = !settled;
  }
  return chosen.map((reading) => Math.max(reading, 0));
}

/** @param {ForestNode} node */
function isClipped(node) {
  return node.readings.length < node.total || node.readings.some((reading) => reading.more > 0);
}

/** @param {ForestNode} node */
function describeNode(node) {
  if (node.text === undefined) {
    return node.name;
  }
  const prefix = node.kind !== "token" ? node.kind : node.name !== node.text ? node.name : "";
  return `${prefix} ${JSON.stringify(node.text)}`.trimStart();
}

class ForestView {
  /** @param {ForestNode[]} nodes */
  constructor(nodes) {
    this.nodes = nodes;
    this.chosen = finiteReadings(nodes);
    this.selected = Math.max(nodes.findIndex((node) => node.readings.length > 1), 0);
    this.fit = placePicture("forest");
    nodes.forEach((node, id) => this.wire(node, id));
    element("#forest").addEventListener("mouseleave", () => this.light(this.selected));
    if (nodes.some(isClipped)) {
      noteCut(
          "#forest .wide",
          `only the top ${counted(nodes.length, "node")} of the forest are shown. ` +
              `A dashed node has more below it. Raise --nodes for more.`);
    }
    this.redraw();
  }

  /** @param {ForestNode} node @param {number} id */
  wire(node, id) {
    const box = element(`#n${id}`);
    box.classList.add(node.kind);
    box.classList.toggle("ambiguous", node.total > 1);
    box.classList.toggle("clipped", isClipped(node));
    box.addEventListener("mouseenter", () => this.light(id));
    box.addEventListener("click", () => this.choose(id, this.chosen[id] + 1));
    for (let reading = 0; node.total > 1 && reading < node.readings.length; reading++) {
      mark(`n${id}r${reading}`, "ambiguous");
      element(`#n${id}r${reading}`).addEventListener("click", () => this.choose(id, reading));
    }
  }

  enter() {
    this.fit();
    this.light(this.selected);
    element(`#n${this.selected}`).scrollIntoView({block: "nearest", inline: "center"});
    bringIntoSight(element("#tree .selected"));
  }

  /** @param {number} distance */
  move(distance) {
    this.choose(this.selected, this.chosen[this.selected] + Math.sign(distance));
  }

  /** @param {number} id */
  light(id) {
    unmarkAll("forest", "lit");
    mark(`n${id}`, "lit");
    lightText(this.nodes[id].start, this.nodes[id].end);
  }

  /** @param {number} id @param {number} reading It wraps around. */
  choose(id, reading) {
    const count = Math.max(this.nodes[id].readings.length, 1);
    this.chosen[id] = (reading + count) % count;
    this.selected = id;
    this.bringIntoTree(id);
    this.redraw();
    this.light(id);
    bringIntoSight(element("#tree .selected"));
  }

  /**
   * Changes as few readings above a node as put it into the tree.
   * @param {number} target
   */
  bringIntoTree(target) {
    /** @type {Map<number, Route>} */
    const reached = new Map();
    /** @type {Route[]} */
    const queue = [{id: 0, reading: 0}];
    for (let route; !reached.has(target) && (route = queue.shift());) {
      const from = route;
      if (!reached.has(from.id)) {
        reached.set(from.id, from);
        this.nodes[from.id].readings.forEach(({children}, reading) => {
          const routes = children.map((child) => ({id: child.node, reading, from}));
          queue.splice(reading === this.chosen[from.id] ? 0 : queue.length, 0, ...routes);
        });
      }
    }
    for (let route = reached.get(target); route && route.from; route = route.from) {
      this.chosen[route.from.id] = route.reading;
    }
  }

  /** @param {number} id @param {string} text @param {number} depth */
  addRow(id, text, depth) {
    const row = append(element("#tree"), "div", "  ".repeat(depth) + text);
    row.classList.toggle("selected", id === this.selected);
    row.addEventListener("mouseenter", () => this.light(id));
    return row;
  }

  redraw() {
    element("#tree").textContent = "";
    document.querySelectorAll("#forest .node, #forest .edge")
        .forEach((each) => each.classList.add("dim"));
    const seen = new Set();
    const stack = [{id: 0, label: "", depth: 0}];
    for (let next; (next = stack.pop());) {
      const {id, label, depth} = next;
      const node = this.nodes[id];
      const again = seen.has(id) && node.total > 0;
      const note = again ? " (as above)" : isClipped(node) ? " (cut)" : "";
      const row = this.addRow(id, label + describeNode(node) + note, depth);
      const reading = this.chosen[id];
      seen.add(id);
      mark(`n${id}`, "dim", false);
      if (again || node.readings.length === 0) {
        continue;
      }
      if (node.total > 1) {
        appendButton(
            row, `reading ${reading + 1} of ${node.total}`, () => this.choose(id, reading + 1));
        mark(`n${id}r${reading}`, "dim", false);
        mark(`n${id}r${reading}c`, "dim", false);
      }
      const children = node.readings[reading].children;
      for (let i = children.length - 1; i >= 0; i--) {
        const {node: child, field} = children[i];
        mark(`n${id}r${reading}c${i}`, "dim", false);
        stack.push({id: child, label: field ? `${field}: ` : "", depth: depth + 1});
      }
    }
  }
}
