import { describeChoice, isNamed, SECONDARY_MERIT } from '../sources/devices.ts';

/** The chosen source gives way to another after this much silence, until it speaks again. */
const HANDOVER_S = 3;
/** Another source is a second device once the chosen one has spoken after it this often. */
const TURNS_TAKEN = 3;

/** Keeps to one of several sources while they arrive: the one that the user named, else the first of highest merit. */
export class LiveChoice {
  wanted: string | undefined;
  private readonly role: 'receiver' | 'compass';
  private readonly turns = new Map<string, number>();
  private chosen: { name: string; merit: number; hostS: number } | undefined;
  /** The source that another stands in for. */
  private absent: string | undefined;
  private passedOver: string | undefined;

  constructor(role: 'receiver' | 'compass', wanted: string | undefined) {
    this.role = role;
    this.wanted = wanted;
  }

  accepts(name: string, merit: number, hostS: number): boolean {
    if (this.wanted !== undefined) return isNamed(name, this.wanted);
    const { chosen, passedOver } = this;
    if (chosen?.name === name) {
      chosen.hostS = hostS;
      chosen.merit = Math.max(chosen.merit, merit);
      if (passedOver) this.turns.set(passedOver, (this.turns.get(passedOver) ?? 0) + 1);
      this.passedOver = undefined;
      return true;
    }
    const isBetter = !chosen || merit > chosen.merit || name === this.absent;
    const takesOver = isBetter || hostS - chosen.hostS > HANDOVER_S;
    if (takesOver) this.absent = isBetter ? undefined : (this.absent ?? chosen.name);
    if (takesOver) this.chosen = { name, merit, hostS };
    else if (merit !== SECONDARY_MERIT) this.passedOver = name;
    return takesOver;
  }

  forget(hasLeft: (name: string) => boolean): void {
    for (const name of this.turns.keys()) if (hasLeft(name)) this.turns.delete(name);
    if (this.chosen && hasLeft(this.chosen.name)) this.chosen = undefined;
    if (this.passedOver && hasLeft(this.passedOver)) this.passedOver = undefined;
  }

  warnings(): string[] {
    const chosen = this.chosen?.name;
    const others = [...this.turns].filter(([name, turns]) => turns >= TURNS_TAKEN && name !== chosen);
    if (!chosen || others.length === 0 || this.wanted !== undefined) return [];
    return [describeChoice(this.role, [chosen, ...others.map(([name]) => name)], chosen)];
  }
}
