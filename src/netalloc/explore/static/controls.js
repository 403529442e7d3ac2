// The page's controls. Each shows a given text and reports a new one; page.js keeps the values.

const MOST_SLIDERS = 3; // a longer list is typed

// Create an HTML element with these properties and children.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Return the numbers in a text such as "[0.5, 2]", or none unless sliders can show them all.
// A decimal comma gives none.
function numbersIn(text) {
  const words = text.trim().replace(/^\[(.*)\]$/, "$1").split(", ");
  const numbers = words.map((word) => (word.trim() ? Number(word) : NaN));
  return numbers.length <= MOST_SLIDERS && numbers.every(Number.isFinite) ? numbers : [];
}

// A slider for one number. It stops at `steps`, and calls `moved` with each new value.
class Slider {
  constructor(label, steps, moved) {
    this.roundSteps = this.steps = steps;
    this.input = element("input", { type: "range", min: 0, step: 1, ariaLabel: label });
    this.input.addEventListener("input", () => moved(this.steps[this.input.valueAsNumber]));
    this.number = element("span", { ariaHidden: "true" });
    this.element = element("div", { className: "slider" }, this.input, this.number);
  }

  // Move the handle to a value, or hide the slider if there is none.
  show(value) {
    this.element.hidden = value === undefined;
    if (value === undefined) return;
    // Only a typed value adds a step, so the scale never shifts under a moving handle.
    if (!this.steps.includes(value)) {
      this.steps = [...new Set([...this.roundSteps, value])].sort((a, b) => a - b);
    }
    this.input.max = this.steps.length - 1;
    this.input.value = this.steps.indexOf(value);
    this.input.ariaValueText = this.number.textContent = String(value);
  }
}

// The control of one config key: a menu or a text field, and a slider for each real number in it.
export class Control {
  // `changed` takes the new text, and whether more changes are likely to follow at once.
  constructor({ key, name, symbol, choices, steps }, changed) {
    this.field = choices.length
      ? element("select", {}, ...choices.map((word) => new Option(word)))
      : element("input", { type: "text", placeholder: "not set", spellcheck: false, autocomplete: "off" });
    this.field.id = `field:${key}`;
    this.field.setAttribute("aria-describedby", `problem:${key}`);
    this.field.addEventListener("change", () => changed(this.field.value, false));
    this.sliders = Array.from({ length: steps.length ? MOST_SLIDERS : 0 }, (_, k) => {
      return new Slider(`${name}, slider ${k + 1}`, steps, (value) => changed(this.textWith(k, value), true));
    });
    this.configured = element("small");
    this.problem = element("p", { className: "problem", id: `problem:${key}` });
    const label = element("label", { htmlFor: this.field.id }, name);
    if (symbol) label.prepend(element("i", {}, symbol));
    const sliders = this.sliders.map((slider) => slider.element);
    const parts = [label, this.field, ...sliders, this.configured, this.problem];
    this.element = element("div", { className: "control", id: key }, ...parts);
  }

  // Return the control's text with the number at `place` replaced by `value`.
  textWith(place, value) {
    const numbers = numbersIn(this.text).with(place, value);
    return numbers.length > 1 || this.text.includes("[") ? `[${numbers.join(", ")}]` : String(value);
  }

  // Show the present text, the config's text if that differs, and any error message.
  show(text, configured, problem) {
    // What is being typed stays until Enter, unless the value itself has changed.
    if (text !== this.text) this.field.value = this.text = text;
    const numbers = numbersIn(text);
    this.sliders.forEach((slider, k) => slider.show(numbers[k]));
    this.configured.textContent = text === configured ? "" : `The config has ${configured || "none"}.`;
    this.problem.textContent = problem;
    this.field.ariaInvalid = String(Boolean(problem));
  }
}
