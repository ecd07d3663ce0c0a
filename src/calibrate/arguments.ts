// What the arguments and messages of several fits share.
import * as v from "valibot";
import { mustBe } from "../job/schema-parts.js";

export const nameSchema = v.custom<string>(
  (value) => typeof value === "string" && value !== "",
  mustBe("a name, as text"),
);

/** A figure as a message shows it. */
export const rounded = (value: number, digits = 4) => Number(value.toPrecision(digits));
