// The tutorial, and the other pages whose commands run on the example bank.
import { slowPages, testExamples } from "./support/manual.js";

testExamples(slowPages);
