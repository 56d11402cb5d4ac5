import { findEntity } from "@vkstrata/model";
import { loadFiles, smallRegistry, withStruct } from "./support/small-registry";

describe("video.xml", () => {
  const { types, core } = withStruct("<member><type>StdVideoPicture</type>* <name>pPicture</name></member>");
  const vkXml = smallRegistry({ types: `<type name="StdVideoPicture" requires="vk_video/codec.h"/>${types}`, core });
  const videoXml = (name: string, more = "") => `<registry>
    <types><type name="int8_t"/><type category="struct" name="${name}">
      <member><type>int8_t</type> <name>levels</name>[<enum>STD_VIDEO_LEVELS</enum>]</member></type></types>
    <extensions><extension name="codec" supported="vulkan"><require>
      <type name="vk_video/common.h"/><enum name="STD_VIDEO_LEVELS" value="0x10"/><type name="${name}"/>
    </require></extension>${more}</extensions></registry>`;

  test("defines the StdVideo types", () => {
    const { vk, warnings } = loadFiles({ "vk.xml": vkXml, "video.xml": videoXml("StdVideoPicture") });
    expect(warnings).toEqual([]);
    expect(findEntity(vk, "StdVideoPicture")).toMatchObject({ kind: "struct", entity: { extensions: ["codec"] } });
    expect(vk.videoStd?.constants["STD_VIDEO_LEVELS"]?.value).toBe(16);
  });

  test("may be absent, and they are foreign types", () => {
    const { vk } = loadFiles({ "vk.xml": vkXml });
    expect(vk.videoStd).toBeNull();
    expect(findEntity(vk, "StdVideoPicture")).toMatchObject({
      kind: "foreignType",
      entity: { header: "vk_video/codec.h" },
    });
  });

  const newCodec = '<extension name="newer"><require><enum name="NEWER_SPEC_VERSION" value="1"/></require></extension>';
  test.each([
    ["it lacks StdVideoPicture", videoXml("StdVideoOld")],
    ["vk.xml does not use newer", videoXml("StdVideoPicture", newCodec)],
  ])("of another release is ignored: %s", (reason, text) => {
    const { vk, warnings } = loadFiles({ "vk.xml": vkXml, "video.xml": text });
    expect(vk.videoStd).toBeNull();
    expect(warnings).toEqual([`video.xml:1: ignored, as it is not of the same release as vk.xml: ${reason}`]);
  });

  test("that is cut is an error", () => {
    expect(() => loadFiles({ "vk.xml": vkXml, "video.xml": "<registry>\n<types>" })).toThrow(
      "video.xml:2: the file is cut off",
    );
  });
});

describe("validusage.json", () => {
  const html =
    ' <code>size</code> <strong class="purple">must</strong> be &lt; 2<sup>32</sup>\n&#43; <a href="#x">one</a>';
  const json = (release: string, text: unknown = html) => {
    const core = [
      { vuid: "VUID-vkDo-size-00001", text },
      { vuid: "VUID-vkDo-device-parameter", text: "" },
    ];
    const validation = { vkDo: { core, "(VK_EXT_x)": [{ vuid: "VUID-vkDo-size-00001", text: "or not" }] } };
    return JSON.stringify({ "version info": { "api version": release }, validation }, null, 1);
  };
  const loadWith = (text: string | Buffer) => loadFiles({ "vk.xml": smallRegistry(), "validusage.json": text });

  test.each(["utf8", "utf16le"] as const)("in %s gives each statement as plain text", (encoding) => {
    const { vk } = loadWith(Buffer.from(`\ufeff${json("1.0.7")}`, encoding));
    expect(findEntity(vk, "VUID-vkDo-size-00001")?.entity).toEqual({
      vuid: "VUID-vkDo-size-00001",
      entity: "vkDo",
      text: "size must be < 2^32 + one",
      condition: null,
      implicit: false,
      variants: [{ text: "or not", condition: "(VK_EXT_x)" }],
    });
    expect(vk.validUsage?.["VUID-vkDo-device-parameter"]?.implicit).toBe(true);
  });

  test("of another release is ignored", () => {
    const { vk, warnings } = loadWith(json("1.0.8"));
    expect(vk.validUsage).toBeNull();
    expect(warnings).toEqual(["validusage.json:1: ignored, as it is of release 1.0.8 and vk.xml is of 1.0.7"]);
  });

  test.each([
    [json("1.0.7").split("\n").slice(0, 9).join("\n"), "validusage.json:9: this is not whole, valid JSON"],
    [json("1.0.7", 5), "validusage.json:6: at validation › vkDo › core › 0 › text: Expected string"],
  ])("is not parsed until it is used, when damage %# is an error", (text, error) => {
    const { vk } = loadWith(text);
    expect(Object.keys(vk)).not.toContain("validUsage");
    expect(() => vk.validUsage).toThrow(error);
  });
});
