// What the arguments of several fits share.
import * as v from "valibot";
import { mustBe } from "../job/schema-parts.js";

export const nameSchema = v.custom<string>(
  (value) => typeof value === "string" && value !== "",
  mustBe("a name, as text"),
);
