import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importForces } from '../../../apps/node/index.js';
import { fractile, scratch } from '../../support/cli.js';
import { refusalOf } from '../../support/doors.js';

const SAP = `TABLE:  Element Forces - Frames
Frame,Station,OutputCase,CaseType,StepType,P,V2,V3,T,M2,M3
Text,m,Text,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m
1,5,DEAD,LinStatic,,0,-10,0,0,0,100
1,5,SDL,LinStatic,,0,-2,0,0,0,20
1,5,LANE1,LinMoving,Max,0,8,0,0,0,50
1,5,LANE1,LinMoving,Min,0,-6,0,0,0,-5
1,5,LANE2,LinMoving,Max,0,9,0,0,0,40
1,5,LANE2,LinMoving,Min,0,-4,0,0,0,-7
1,5,ULS,Combination,Max,0,1,0,0,0,240
`;
const MIDAS = `Elem\tLoad\tPart\tAxial (kN)\tShear-y (kN)\tShear-z (kN)\tTorsion (kN*m)\tMoment-y (kN*m)\tMoment-z (kN*m)
7\tDL\tI[12]\t0\t0\t0\t0\t100\t0
7\tMV(max)\tI[12]\t0\t0\t0\t0\t50\t0
7\tMV(min)\tI[12]\t0\t0\t0\t0\t-5\t0
7\tMV(all)\tI[12]\t0\t0\t0\t0\t50\t0
`;
const ETABS = 'Story,Label,Station,M3,Output Case\nStory1,B1,0,-50,1.5(DL+LL)\nStory2,B1,0,-60,1.5(DL+LL)\n';

function imported(text, ...flags) {
  const cwd = scratch({ 'forces.txt': text });
  const { status, stderr } = fractile(['import', 'forces.txt', '--out', 'effects.csv', ...flags], { cwd });
  return { status, stderr, table: status === 0 && readFileSync(join(cwd, 'effects.csv'), 'utf8') };
}

test.each([
  [
    SAP,
    ['--map', 'D=DEAD+SDL', '--map', 'L=LANE1|LANE2'],
    'section,effect,D,L max,L min\n1:5,V2,-12,9,-6\n1:5,M3,120,50,-7\n',
  ],
  [SAP, ['--map', 'L=-2*LANE1', '--forces', 'M3'], 'section,effect,L max,L min\n1:5,M3,10,-100\n'],
  [MIDAS, [], 'section,effect,DL,MV max,MV min\n7:I,Moment-y,100,50,-5\n'],
  [ETABS, ['--map', 'U=1.5(DL+LL)', '--members', 'Story2'], 'section,effect,U\nStory2:B1:0,M3,-60\n'],
])('an export becomes an effects table: %#', (text, flags, table) => {
  expect(imported(text, ...flags).table).toBe(table);
});

test('a combination is left out, and that is said', () => {
  const { table, stderr } = imported(SAP);
  expect(table).toMatch(/^section,effect,DEAD,SDL,LANE1 max,LANE1 min,LANE2 max,LANE2 min\n/);
  expect(stderr).toMatch(/left out: "ULS"/);
});

test.each([
  [SAP, { map: ['D=DAED'] }, /did you mean "DEAD"/],
  [SAP.replace(/.*LANE1.*Min.*\n/, ''), {}, /forces.txt:6: case "LANE1" lacks a Max or a Min/],
  [SAP.replace(',100', ','), {}, /forces.txt:4: column "M3": the cell is empty/],
  ['a,b\n1,2\n', {}, /not a table of member forces/],
])('a faulty export is refused: %#', async (text, options, message) => {
  const path = join(scratch({ 'forces.txt': text }), 'forces.txt');
  expect(await refusalOf(importForces(path, options))).toMatch(message);
});
