// The page's controls. Each shows a given text and reports a new one; page.js keeps the values.

const MOST_SLIDERS = 3; // a longer list is typed
const OTHER = "other, or several …"; // the menu's entry that opens the text field

// Create an HTML element with these properties and children.
export function element(tag, properties = {}, ...children) {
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
  constructor({ key, name, symbol, choices, takes_more, steps }, changed) {
    this.choices = choices;
    this.field = element("input", { type: "text", placeholder: "not set", spellcheck: false, autocomplete: "off" });
    this.field.addEventListener("change", () => changed(this.field.value, false));
    this.menu = element("select");
    this.menu.append(...choices.map((word) => new Option(word || "not set", word)));
    if (takes_more) this.menu.append(new Option(OTHER));
    this.menu.addEventListener("change", () => {
      this.field.hidden = this.menu.value !== OTHER;
      if (this.field.hidden) changed(this.menu.value, false);
    });
    this.main = choices.length ? this.menu : this.field; // the one that is always shown
    this.main.id = `field:${key}`;
    if (choices.length) this.field.ariaLabel = `${name}, typed`;
    for (const input of [this.menu, this.field]) input.setAttribute("aria-describedby", `problem:${key}`);

    this.sliders = Array.from({ length: steps.length ? MOST_SLIDERS : 0 }, (_, k) => {
      return new Slider(`${name}, slider ${k + 1}`, steps, (value) => changed(this.textWith(k, value), true));
    });
    this.configured = element("small");
    this.problem = element("p", { className: "problem", id: `problem:${key}` });
    const label = element("label", { htmlFor: this.main.id }, name);
    if (symbol) label.prepend(element("i", {}, symbol));
    const heading = element("div", { className: "name" }, label, this.configured);
    const inputs = choices.length ? [this.menu, this.field] : [this.field];
    const sliders = this.sliders.map((slider) => slider.element);
    this.element = element("div", { className: "control", id: key }, heading, ...inputs, ...sliders, this.problem);
  }

  // Return the control's text with the number at `place` replaced by `value`.
  textWith(place, value) {
    const numbers = numbersIn(this.text).with(place, value);
    return numbers.length > 1 || this.text.includes("[") ? `[${numbers.join(", ")}]` : String(value);
  }

  // Show the present text, the config's text if that differs, and any error message.
  show(text, configured, problem) {
    // What is being typed stays until Enter, unless the value itself has changed.
    if (text !== this.text) {
      this.field.value = this.text = text;
      this.field.hidden = this.choices.includes(text);
      this.menu.value = this.field.hidden ? text : OTHER;
    }
    const numbers = numbersIn(text);
    this.sliders.forEach((slider, k) => slider.show(numbers[k]));
    const remark = text === configured ? "" : `config: ${configured || "not set"}`;
    this.configured.textContent = this.configured.title = remark;
    this.problem.textContent = problem;
    this.field.ariaInvalid = this.menu.ariaInvalid = String(Boolean(problem));
  }
}
