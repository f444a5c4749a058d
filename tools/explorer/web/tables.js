// The grammar, the table and the automaton, linked by the chosen state.

/** @param {Element} table @param {string} tag @param {string[]} cells */
function appendRow(table, tag, cells) {
  const row = append(table, "tr");
  cells.forEach((cell) => append(row, tag, cell));
  return row;
}

/** @param {Action} action @param {string} shift @param {string} reduce @param {string} between */
function describeAction(action, shift, reduce, between) {
  const shifts = action.shift === null ? [] : [shift + action.shift];
  return shifts.concat(action.reduce.map((rule) => reduce + rule)).join(between);
}

/** @param {Element} row @param {string[]} lookaheads */
function appendLookaheads(row, lookaheads) {
  const shown = lookaheads.length > 8 ?
      [...lookaheads.slice(0, 5), `and ${lookaheads.length - 5} more`] :
      lookaheads;
  append(row, "span", `  [${shown.join(" ")}]`, "faint").title = lookaheads.join(" ");
}

function fillGrammar() {
  appendRow(element("#rules"), "th", ["", "rule"]);
  for (const rule of data.tables.rules) {
    const text = rule.text + (rule.useful ? "" : "   (useless)");
    appendRow(element("#rules"), "td", [
      String(rule.number), text
    ]).classList.toggle("useless", !rule.useful);
  }
  appendRow(element("#sets"), "th", ["", "FIRST", "FOLLOW"]);
  for (const {symbol, nullable, first, follow} of data.tables.sets) {
    appendRow(
        element("#sets"), "td",
        [symbol, first.concat(nullable ? ["ε"] : []).join(" "), follow.join(" ")]);
  }
}

class StatePanels {
  constructor() {
    this.states = data.tables.states;
    this.selected = 0;
    this.filled = false;
    this.fit = placePicture("automaton");
    /** @type {{state: number, action: Action}[]} */
    this.conflicts = [];
    this.states.forEach(
        ({actions}, state) => actions.filter((action) => action.conflict)
                                  .forEach((action) => this.conflicts.push({state, action})));
    for (let state = 0; state < data.drawnStates; state++) {
      element(`#s${state}`).addEventListener("click", () => this.select(state));
    }
    this.listConflicts();
    this.noteCuts();
    this.select(0);
  }

  noteCuts() {
    const total = counted(data.tables.state_count, "state");
    if (this.states.length < data.tables.state_count) {
      noteCut(
          "#table .wide",
          `the first ${this.states.length} of ${total}, and only their conflicts. ` +
              "Raise --states for more.");
    }
    if (data.drawnStates < data.tables.state_count) {
      noteCut(
          "#automaton .wide",
          `the first ${data.drawnStates} of ${total} are drawn. ` +
              "thicket tables --format dot draws them all.");
    }
  }

  listConflicts() {
    const kind = data.tables.tables.toUpperCase();
    element("#conflict-count").textContent =
        `${counted(this.conflicts.length, "conflicting cell")} under ${kind}`;
    for (const {state, action} of this.conflicts) {
      const rivals = describeAction(action, "shift ", "reduce ", " or ");
      const text = `state ${state} on ${action.terminal}: ${rivals}`;
      appendButton(element("#conflicts"), text, () => this.select(state, action));
    }
  }

  /** A large table takes a while, so it waits until it is wanted. */
  fillTable() {
    const {terminals, nonterminals} = data.tables;
    const gotoColumns =
        new Map(nonterminals.map((symbol, i) => [symbol, 1 + terminals.length + i]));
    const actionColumns = new Map(terminals.map((symbol, i) => [symbol, 1 + i]));
    const blank = terminals.concat(nonterminals).map(() => "");
    appendRow(element("#cells"), "th", ["state", ...terminals, ...nonterminals]);
    this.states.forEach(({accepts, actions, gotos}, state) => {
      const row = appendRow(element("#cells"), "td", blank);
      row.prepend(append(row, "th", accepts ? `${state} accepts` : String(state)));
      /** @type {Map<EventTarget | null, Action>} */
      const clashes = new Map();
      for (const action of actions) {
        const cell = row.children[actionColumns.get(action.terminal) || 0];
        cell.textContent = describeAction(action, "s", "r", " ");
        if (action.conflict) {
          cell.className = "conflict";
          clashes.set(cell, action);
        }
      }
      for (const {symbol, state: target} of gotos) {
        row.children[gotoColumns.get(symbol) || 0].textContent = String(target);
      }
      row.addEventListener("click", (event) => this.select(state, clashes.get(event.target)));
    });
    this.filled = true;
  }

  /** @param {Element} panel @param {number} state @param {Action} [conflict] */
  describeState(panel, state, conflict) {
    panel.textContent = "";
    const heading = `${data.kernelsOnly ? "Kernel items" : "Items"} of state ${state}`;
    append(
        panel, "h2",
        conflict ? `${heading}; those in conflict on ${conflict.terminal} are red` : heading);
    if (state >= this.states.length) {
      append(panel, "p", "This state lies beyond the cut.", "faint");
      return;
    }
    const clashing = (conflict && conflict.items) || [];
    this.states[state].items.forEach(({text, kernel, lookaheads}, i) => {
      const row = append(panel, "div", text, "item");
      row.classList.toggle("closure", !kernel);
      row.classList.toggle("clash", clashing.includes(i));
      if (lookaheads) {
        appendLookaheads(row, lookaheads);
      }
    });
  }

  /** @param {number} state @param {Action} [conflict] */
  select(state, conflict) {
    this.selected = state;
    document.querySelectorAll(".state").forEach(
        (panel) => this.describeState(panel, state, conflict));
    Array.from(element("#conflicts").children)
        .forEach((row, i) => row.classList.toggle("chosen", this.conflicts[i].action === conflict));
    chooseRow(element("#cells"), state + 1);
    unmarkAll("automaton", "lit");
    mark(`s${state}`, "lit");
    bringIntoSight(document.getElementById(`s${state}`));
    if (conflict) {
      bringIntoSight(
          element("#cells .chosen").children[1 + data.tables.terminals.indexOf(conflict.terminal)]);
      bringIntoSight(element("#table .clash"));
    }
  }

  addViews() {
    const move = (/** @type {number} */ distance) =>
        this.select(Math.min(Math.max(this.selected + distance, 0), this.states.length - 1));
    const enterTable = () => {
      if (!this.filled) {
        this.fillTable();
      }
      move(0);
    };
    const enterAutomaton = () => {
      this.fit();
      move(0);
    };
    addView("table", {enter: enterTable, move});
    addView("automaton", {enter: enterAutomaton, move});
  }
}
