import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { type Language, type Phrase, translate } from '../../host/report/phrase.js';

export const LanguageContext = createContext<Language>('en');

export function useSay(): (phrase: Phrase) => string {
  const language = useContext(LanguageContext);
  return (phrase) => translate(phrase, language);
}
