// The reader's language, and the way that their country writes numbers and dates.

const STORED = "meterside.1.language";
const ENGLISH = "en";

/** @param {string} tag As in `es-CO`. */
const languageOf = (tag) => tag.toLowerCase().split("-")[0];

/** The language last chosen here, or else the browser's first that the page has. */
export function preferredLanguage() {
  let chosen = null;
  try {
    chosen = localStorage.getItem(STORED);
  } catch {
    // Storage is blocked, so nothing was chosen.
  }
  const wanted = [chosen ?? "", ...navigator.languages].map(languageOf);
  return wanted.find((code) => code === ENGLISH || code in metersideBuild.languages) ?? ENGLISH;
}

/** @param {string} code */
function remember(code) {
  try {
    localStorage.setItem(STORED, code);
  } catch {
    // The choice then lasts for this visit.
  }
}

/** The browser's own locale, or English where that is one that `Intl` refuses. */
function ownLocale() {
  try {
    return new Intl.Locale(navigator.language);
  } catch {
    return new Intl.Locale(ENGLISH);
  }
}

/** The decimal mark, the thousands mark, and `<` where the currency follows a sum. They never change with the language. */
function numberMarks() {
  const locale = String(ownLocale());
  const plain = new Intl.NumberFormat(locale, { numberingSystem: "latn" }).formatToParts(1234567.5);
  const money = new Intl.NumberFormat(locale, { style: "currency", currency: "USD" }).formatToParts(1).map(({ type }) => type);
  /** @param {string} type */
  const mark = (type) => plain.find((part) => part.type === type)?.value ?? "\u00a0";
  return mark("decimal") + mark("group") + (money.indexOf("currency") > money.indexOf("integer") ? "<" : "");
}

/**
 * In the page's language, and in the order of the browser's country.
 * @param {number} time
 * @param {boolean} hasClock
 */
function dateText(time, hasClock) {
  const locale = new Intl.Locale(document.documentElement.lang, { region: ownLocale().region });
  return new Intl.DateTimeFormat(String(locale), { dateStyle: "long", ...(hasClock && { timeStyle: "short" }) }).format(time);
}

/**
 * Gives Rust what it needs, as src/web/ui/locale.rs declares it.
 * @param {(name: string) => Promise<Response>} open
 * @returns {Promise<void>} Ends once the first language is at hand. If it cannot be fetched, that is English.
 */
export async function offerLanguages(open) {
  let translation = "";
  /** @param {string} code */
  async function load(code) {
    translation = code === ENGLISH ? "" : await (await open(metersideBuild.languages[code].file)).text();
    document.documentElement.lang = code;
  }
  const names = Object.entries(metersideBuild.languages).map(([code, { name }]) => `${code} ${name}`);
  globalThis.metersideLocale = {
    languages: () => [`${ENGLISH} English`, ...names].join("\n"),
    choose: (code) => load(code).then(() => remember(code)),
    translation: () => translation,
    numberMarks,
    dateText,
  };
  await load(preferredLanguage()).catch(console.warn);
}
