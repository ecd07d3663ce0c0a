import { Integrand } from "../integration/integrand";
import { F64s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";

export class Pykhtin extends Integrand {
  protected begin(_task: Message): i32 {
    throw new Error("not built");
  }

  protected add(_weight: f64, _sums: F64s): void {}
}
