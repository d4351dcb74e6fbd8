export const RATES = [0.1, 0.25, 0.5, 1, 2, 4, 8];

/** A frame after a longer pause, as in a hidden tab, does not skip ahead. */
const LONGEST_FRAME = 250;

/** Where a replay stands, and whether it is running. */
export class Clock {
  step = 0;
  rate = 1;
  #frame = 0;

  /** @param {number} steps @param {number} timeStep @param {() => void} redraw */
  constructor(steps, timeStep, redraw) {
    this.steps = steps;
    this.timeStep = timeStep;
    this.redraw = redraw;
  }

  get playing() {
    return this.#frame !== 0;
  }

  /** A step's time, with as many decimals as tell steps apart. @param {number} step */
  timeOf(step) {
    const decimals = Math.max(Math.ceil(-Math.log10(this.timeStep) - 1e-9), 1);
    return `${(step * this.timeStep).toFixed(decimals)} s`;
  }

  /** Stops at a whole step. @param {number} step */
  stopAt(step) {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.step = Math.min(Math.max(Math.floor(step), 0), this.steps);
    this.redraw();
  }

  /** Stops at the nearest of some sorted steps, or at an end of the race if there is none.
   * @param {number[]} steps @param {number} direction */
  skip(steps, direction) {
    const now = Math.floor(this.step);
    if (direction > 0) this.stopAt(steps.find((step) => step > now) ?? this.steps);
    else this.stopAt(steps.findLast((step) => step < now) ?? 0);
  }

  /** @param {number} rate */
  setRate(rate) {
    this.rate = rate;
    this.redraw();
  }

  toggle() {
    if (this.playing) return this.stopAt(this.step);
    if (this.step >= this.steps) this.step = 0;
    this.#run(performance.now());
  }

  /** @param {number} last The time of the frame before. */
  #run(last) {
    this.#frame = requestAnimationFrame((now) => {
      const seconds = Math.min(Math.max(now - last, 0), LONGEST_FRAME) / 1000;
      this.step += (seconds * this.rate) / this.timeStep;
      if (this.step >= this.steps) this.stopAt(this.steps);
      else this.#run(now);
    });
    this.redraw();
  }
}
