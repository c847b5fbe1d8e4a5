export type Language = 'en' | 'ja';

/** A plain string, such as a user's name for something, reads the same in every language. */
export type Phrase = string | Readonly<Record<Language, string>>;

export const translate = (phrase: Phrase, language: Language = 'en'): string =>
  typeof phrase === 'string' ? phrase : phrase[language];
