import { clear, F64s, f64s } from "../../../assembly/bridge/arrays";
import { Message } from "../../../assembly/bridge/message";
import { binomial } from "../../../assembly/random/binomial";
import { fillNormals, normal } from "../../../assembly/random/normal";
import { poisson } from "../../../assembly/random/poisson";
import { Random } from "../../../assembly/random/stream";

function fillWords(random: Random, values: F64s, count: i32): void {
  const words = new StaticArray<u32>(values.length);
  clear(words);
  random.fillWords(words, count);
  for (let i = 0; i < values.length; i++) values[i] = words[i];
}

function draw(name: string, random: Random, parameters: F64s, values: F64s, count: i32): void {
  if (name == "fillWords") fillWords(random, values, count);
  else if (name == "fillUniforms") random.fillUniforms(values, count);
  else if (name == "fillNormals") fillNormals(random, values, count);
  else if (name == "word") for (let i = 0; i < count; i++) values[i] = random.word();
  else if (name == "uniform") for (let i = 0; i < count; i++) values[i] = random.uniform();
  else if (name == "normal") for (let i = 0; i < count; i++) values[i] = normal(random);
  else if (name == "poisson") for (let i = 0; i < count; i++) values[i] = poisson(random, parameters[0]);
  else if (name == "binomial")
    for (let i = 0; i < count; i++) values[i] = binomial(random, parameters[0], parameters[1]);
  else throw new Error("no probe named " + name);
}

/** Shared by all calls, so that anything which `seek` fails to reset shows. */
const random = new Random();

/** Seeks, then draws `count` values into an array with `spare` zeros after them. */
export function call(name: string, input: Message): Message {
  const position = input.doubles("position");
  const count = input.integer("count");
  const values = f64s(count + input.integer("spare"));
  clear(values);
  random.seek(position[0], position[1], position[2]);
  draw(name, random, input.doubles("parameters"), values, count);
  return new Message().withDoubles("values", values);
}
