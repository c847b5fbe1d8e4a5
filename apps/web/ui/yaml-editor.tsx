import { useRef } from 'preact/hooks';
import { useSay } from '../language.js';
import type { Fault } from '../protocol.js';

export function YamlEditor({ text, fault, onEdit }: { text: string; fault?: Fault; onEdit(text: string): void }) {
  const say = useSay();
  const gutter = useRef<HTMLPreElement>(null);
  const numbers = text.split('\n').map((_, i) => `${i + 1}\n`);
  const line = fault?.line ?? numbers.length + 1;
  return (
    <div class="yaml">
      <div class="sheet">
        <pre ref={gutter} aria-hidden="true">
          {numbers.slice(0, line - 1).join('')}
          <mark>{numbers[line - 1]}</mark>
          {numbers.slice(line).join('')}
        </pre>
        <textarea
          aria-label="YAML"
          aria-invalid={!!fault}
          aria-describedby={fault && 'yaml-fault'}
          wrap="off"
          spellcheck={false}
          autocapitalize="off"
          value={text}
          onInput={({ currentTarget }) => onEdit(currentTarget.value)}
          onScroll={({ currentTarget }) => gutter.current?.scrollTo(0, currentTarget.scrollTop)}
        />
      </div>
      {fault && (
        <p id="yaml-fault" class="fault">
          {say(fault.message)}
        </p>
      )}
    </div>
  );
}
