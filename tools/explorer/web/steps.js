// The graph-structured stack after any step of the parse.

class StepsView {
  /** @param {Step[]} steps @param {StatePanels} panels */
  constructor(steps, panels) {
    this.steps = steps;
    this.current = 0;
    this.fit = placePicture("stack");
    this.slider = /** @type {HTMLInputElement} */ (element("#slider"));
    this.slider.max = String(steps.length - 1);
    this.slider.addEventListener("input", () => this.show(Number(this.slider.value)));
    element("#back").addEventListener("click", () => this.move(-1));
    element("#forward").addEventListener("click", () => this.move(1));
    // The step that adds each node.
    /** @type {Map<number, number>} */
    this.births = new Map();
    steps.forEach(({node, state, action}, i) => {
      appendButton(element("#steps"), `${i}  ${action}`, () => this.show(i));
      if (node >= 0 && !this.births.has(node)) {
        this.births.set(node, i);
        element(`#g${node}`).addEventListener("click", () => {
          panels.select(state);
          showView("table");
        });
      }
    });
    if (data.moreSteps) {
      noteCut(
          "#stack .wide", `the first ${counted(steps.length, "step")}. Raise --steps for more.`);
    }
  }

  enter() {
    this.fit();
    this.move(0);
  }

  /** @param {number} distance */
  move(distance) {
    this.show(Math.min(Math.max(this.current + distance, 0), this.steps.length - 1));
  }

  /**
   * The nodes of the latest level, and all that lies under them.
   * @param {Step[]} done
   */
  liveNodes(done) {
    const level = done.reduce((most, step) => Math.max(most, step.level), 0);
    const tops = new Set(done.filter((step) => step.level === level).map((step) => step.node));
    /** @type {Map<number, number[]>} */
    const under = new Map();
    done.forEach(({node, below}) => under.set(node, [...(under.get(node) || []), below]));
    const live = new Set(tops);
    live.forEach((node) => (under.get(node) || []).forEach((below) => live.add(below)));
    return {tops, live};
  }

  /** @param {number} index */
  show(index) {
    const step = this.steps[index];
    const {tops, live} = this.liveNodes(this.steps.slice(0, index + 1));
    this.current = index;
    this.births.forEach((birth, node) => {
      mark(`g${node}`, "absent", birth > index);
      mark(`g${node}`, "dim", !live.has(node));
      mark(`g${node}`, "top", tops.has(node));
      mark(`g${node}`, "lit", node === step.node);
    });
    this.steps.forEach(({node, below}, i) => {
      mark(`g${i}e`, "absent", i > index);
      mark(`g${i}e`, "dim", !live.has(node));
      mark(`g${i}e`, "lit", node === step.node && below === step.below);
      element("#steps").children[i].classList.toggle("later", i > index);
    });
    this.slider.value = String(index);
    element("#step-number").textContent = `step ${index} of ${this.steps.length - 1}`;
    chooseRow(element("#steps"), index);
    lightText(step.start, step.end);
    const reached = document.getElementById(`g${step.node}`);
    if (reached) {
      reached.scrollIntoView({block: "center", inline: "center"});
    }
  }
}
