import { defineModule } from "@vkstrata/generator";

/** What compiled rules need at run time. A layer with a `rules/` folder gets it. */
export default defineModule({
  name: "rules",
  position: "inner",
  uses: ["messages", "objects"],
  includes: ["strata/modules/rules/advice.h"],
  hooks: ["vkCreateDevice"],
  events: [
    {
      name: "onRuleBroken",
      parameters: { message: "messages::Message&" },
      doc: "A rule's message is about to be shown, and can still be added to.",
    },
    {
      name: "onAdvised",
      parameters: { call: "CallContext&", given: "const rules::Advice&", cost: "uint64_t" },
      doc: "A rule has given advice, shown or not.",
    },
  ],
});
