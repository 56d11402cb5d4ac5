import { useEffect, useMemo, useState } from "preact/hooks";

export interface Theme {
  name: "light" | "dark";
  /** A colour of the style sheet, for a canvas. */
  color: (name: string) => string;
}

const PREFERS_DARK = matchMedia("(prefers-color-scheme: dark)");

/** The system's theme, until the user picks the other one. */
export function useTheme(): [Theme, () => void] {
  const [isDark, setDark] = useState(PREFERS_DARK.matches);
  useEffect(() => {
    const follow = (): void => setDark(PREFERS_DARK.matches);
    PREFERS_DARK.addEventListener("change", follow);
    return () => PREFERS_DARK.removeEventListener("change", follow);
  }, []);
  const theme = useMemo((): Theme => {
    const name = isDark ? "dark" : "light";
    document.documentElement.dataset.theme = name;
    const style = getComputedStyle(document.documentElement);
    const colors = new Map<string, string>();
    const color = (key: string): string => {
      if (!colors.has(key)) colors.set(key, style.getPropertyValue(`--${key}`) || style.getPropertyValue("--label"));
      return colors.get(key) ?? "";
    };
    return { name, color };
  }, [isDark]);
  return [theme, () => setDark(!isDark)];
}
