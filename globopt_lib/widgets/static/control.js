// One of ipywidgets' own sliders, menus or toggles, heard in the browser with no message to the kernel.

const rounded = (number) => Number(Number(number).toPrecision(12));

// biome-ignore lint/correctness/noUnusedVariables: the scripts that follow this one use it
class Control {
  constructor(model, { trait, role, play }) {
    Object.assign(this, { model, trait, role, play });
  }

  get range() {
    const { model } = this;
    if (this.trait === "index") return [0, model.get("_options_labels").length - 1, 1];
    return ["min", "max", "step"].map((name) => model.get(name));
  }

  get number() {
    return rounded(this.model.get(this.trait));
  }

  get notch() {
    const [low, , step] = this.range;
    return Math.round((this.number - low) / step);
  }

  get last() {
    const [low, high, step] = this.range;
    return Math.ceil(rounded((high - low) / step));
  }

  numberAt(notch) {
    const [low, high, step] = this.range;
    // Rounded as a share of the step, so that the notch at 0 is not 1e-17.
    return Math.min(rounded(Math.round((low / step + notch) * 1e6) * 1e-6 * step), high);
  }

  go(notch, quietly = false) {
    this.model.set(this.trait, this.numberAt(clamp(notch, 0, this.last)));
    this.untold = true;
    if (!quietly) this.tell();
  }

  tell() {
    if (this.untold) this.model.save_changes();
    this.untold = false;
  }
}
