import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { Classes, Grades } from "../../conditional/classes";
import { Model } from "../../conditional/model";
import { normalQuantile } from "../../math/normal";

/** The book as Pykhtin's formulas read it: each grade's place in the Gaussian model, and what its obligors can lose. */
export class GradedBook {
  /** The number of grades. */
  size: i32;
  pd: F64s;
  threshold: F64s;
  rho: F64s;
  direction: I32s;
  /** By class: its grade, and the mean and mean square of what one obligor loses on default. */
  gradeOf: I32s;
  lossMean: F64s;
  lossSquare: F64s;
  /** By grade, summed over obligors: the mean loss on default, its square, and the mean square and cube of the loss. */
  means: F64s;
  squaredMeans: F64s;
  squares: F64s;
  cubes: F64s;
  /** The least and the most that the book can lose. */
  least: f64 = 0;
  most: f64 = 0;

  constructor(model: Model, setup: Message) {
    const grades = new Grades(model);
    const classes = new Classes(model);
    const size = grades.examples.length;
    const rho = setup.doubles("rho");
    this.size = size;
    this.pd = f64s(size);
    this.threshold = f64s(size);
    this.rho = f64s(size);
    this.direction = i32s(size);
    this.gradeOf = i32s(classes.examples.length);
    this.lossMean = f64s(classes.examples.length);
    this.lossSquare = f64s(classes.examples.length);
    this.means = f64s(size);
    this.squaredMeans = f64s(size);
    this.squares = f64s(size);
    this.cubes = f64s(size);
    for (let g = 0; g < size; g++) {
      const name = grades.examples[g];
      this.pd[g] = model.pd[name];
      this.threshold[g] = normalQuantile(model.pd[name]);
      this.rho[g] = model.isCertain(name) ? 0 : rho[name];
      this.direction[g] = model.direction[name];
    }
    for (let c = 0; c < classes.examples.length; c++) this.gradeOf[c] = grades.numberOf[classes.examples[c]];
    this.takeLossMoments(model, classes);
  }

  /** The one place that reads the LGD model. An LGD that moves with the state would make these functions of stress. */
  private takeLossMoments(model: Model, classes: Classes): void {
    const severity = model.severity;
    if (!severity.isSameInAllStates) throw new Error("pykhtin needs an LGD that is independent of the state");
    const counts = classes.counts();
    const stride = (counts.length + 1) & ~1;
    const losses = f64s(severity.width * stride);
    const probabilities = f64s(losses.length);
    severity.fillOutcomes(classes.examples, stride, losses, probabilities);
    for (let c = 0; c < counts.length; c++) {
      const g = this.gradeOf[c];
      let least = 0.0;
      let most = 0.0;
      for (let at = c; at < losses.length; at += stride) {
        const loss = losses[at];
        this.lossMean[c] += probabilities[at] * loss;
        this.lossSquare[c] += probabilities[at] * loss * loss;
        this.cubes[g] += counts[c] * probabilities[at] * loss * loss * loss;
        least = min(least, loss);
        most = max(most, loss);
      }
      this.means[g] += counts[c] * this.lossMean[c];
      this.squaredMeans[g] += counts[c] * this.lossMean[c] * this.lossMean[c];
      this.squares[g] += counts[c] * this.lossSquare[c];
      this.least += counts[c] * least;
      this.most += counts[c] * most;
    }
  }
}
