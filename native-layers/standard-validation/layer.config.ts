import { defineLayer } from "@vkstrata/generator";

export default defineLayer({
  name: "standard-validation",
  description: "Validation, over handles that never repeat",
  components: ["validation", "unique-handles"],
});
