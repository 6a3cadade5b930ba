import type { Analysis } from '../../../analysis/types/analysis.ts';
import { biasHoldsDeclination, type Profile } from '../../../compass/profile/profile.ts';
import type { Drive } from '../../../model/drive.ts';
import { orUserError, UserError } from '../../../text/user-error.ts';
import { withoutFlags } from '../../../text/without-flags.ts';
import { analyzeDrive, comparableOf } from '../../answer/analyze-drive.ts';
import { SIMULATED_NOTICE } from '../../report/document/report.ts';
import { formatDeg, formatFigure } from '../../wording/figures.ts';
import { present } from '../../wording/sentences.ts';
import { atLoad, loadNote, NoCorrection, type Promised, promiseOf } from './promise.ts';
import { type Correction, type CorrectionSource, doubtLines, type Target } from './target.ts';

/** A calibration that is ready to be written out. */
export interface Held extends CorrectionSource, Pick<Correction, 'rmsDeg' | 'headline' | 'notes'> {
  profile: Profile;
  analysis: Analysis | null;
  /** Positive east. Zero where the heading needs none, or the bias holds it. */
  declinationDeg: number;
  /** What it is for and from, its promise, its doubts and its notes: the head of a file. */
  preamble: string[];
}

interface Form extends Omit<Target, 'write'> {
  /** The only heading that it can correct. */
  heading?: Profile['heading'];
  holdsLag?: boolean;
  /** It is the deviation curve, however weak. */
  needsCurve?: boolean;
  /** Cuts a calibration down to what it can hold. Throws `NoCorrection` if that is nothing of use. */
  hold(profile: Profile, drive: Drive | null): Profile;
  write(held: Held): Pick<Correction, 'content' | 'table'> & { notes?: string[] };
}

type Fitted = Promised & Pick<Held, 'analysis' | 'declinationDeg'>;

/** A target that writes a profile's calibration, fitted to the drive if there is one. */
export function profileTarget(form: Form): Target {
  const write = (source: CorrectionSource): Correction => {
    const fitted = source.drive ? fromDrive(form, source.drive, source) : fromProfile(form, source);
    const { profile, analysis, declinationDeg, withLagRmsDeg } = fitted;
    const lagS = profile.latencyS ?? 0;
    const rmsDeg = form.holdsLag ? withLagRmsDeg : fitted.rmsDeg;
    const before = analysis
      ? ` As installed: ${formatDeg(analysis.rmsDeg)} RMS about a mean difference of ${formatDeg(analysis.biasDeg)}.`
      : '';
    const lagMatters = formatDeg(withLagRmsDeg) !== formatDeg(rmsDeg);
    const headline = Number.isNaN(rmsDeg)
      ? 'What this correction leaves is not measured. Make it from the drive to get a figure.'
      : `This correction leaves ${formatDeg(rmsDeg)} RMS held out${lagMatters ? `, or ${formatDeg(withLagRmsDeg)} with the lag allowed for` : ''}.${before}`;
    const notes = [
      lagS !== 0 && !form.holdsLag && lagNote(lagS),
      ...fitted.notes,
      biasHoldsDeclination(profile) &&
        analysis?.heading.reference !== 'true' &&
        'No declination was applied, so the bias holds any that the heading needs, for this place only.',
    ].filter((note) => note !== false);
    const { vehicle = profile.vehicle, sensor = profile.sensor, generator, createdUtc } = source.labels;
    const { inputs, simulated } = profile.provenance;
    const preamble = [
      `Compass correction for ${[sensor || profile.name, vehicle].filter(Boolean).join(' in ')}`,
      `Written on ${createdUtc.slice(0, 10)} by ${generator}, from ${inputs.map((path) => path.replace(/.*[/\\]/s, '')).join(', ') || 'a profile'}.`,
      ...(simulated ? [SIMULATED_NOTICE] : []),
      '',
      headline,
      ...[...doubtLines(profile.doubts), ...notes].map(withoutFlags),
    ];
    const promise = { rmsDeg, headline, notes };
    const written = form.write({
      ...source,
      ...fitted,
      ...promise,
      profile: { ...profile, vehicle, sensor },
      preamble,
    });
    const { heading, biasDeg, fieldUnit, doubts } = profile;
    const installedRmsDeg = analysis?.rmsDeg ?? null;
    return {
      ...written,
      ...promise,
      notes: [...notes, ...(written.notes ?? [])],
      doubts,
      figures: { heading, withLagRmsDeg, lagS, biasDeg, declinationDeg, fieldUnit, installedRmsDeg },
      warnings: [...(source.drive?.warnings ?? []), ...(analysis?.declination.warnings ?? [])],
    };
  };
  return { label: form.label, fileName: form.fileName, write };
}

function lagNote(lagS: number): string {
  const lag = `${formatFigure(Math.abs(lagS))} s`;
  return lagS > 0
    ? `It holds no lag. The GNSS course is ${lag} behind the compass, which is no error of the compass.`
    : `It holds no lag. The compass is ${lag} behind the GNSS course, which shows only in turns.`;
}

function fromDrive(form: Form, drive: Drive, { settings }: CorrectionSource): Fitted {
  const heading = form.heading ?? settings.heading;
  // A log that lacks a device is a wrong input. One with both, and nothing to compare, is a drive to be made again.
  comparableOf(drive, settings.method);
  const analysis = orUserError(() => analyzeDrive(drive, { ...settings, heading }));
  if (analysis instanceof UserError) throw new NoCorrection(analysis.message);
  const promised = promiseOf(drive, analysis, (fitted) => form.hold(fitted, drive), form.needsCurve);
  const overruled = settings.heading !== 'auto' && settings.heading !== heading;
  const only = `This target corrects only the ${HEADING_TEXT[promised.profile.heading]}.`;
  const notes = present([...promised.notes, overruled && only]);
  return { ...promised, notes, analysis, declinationDeg: analysis.declination.appliedDeg };
}

const HEADING_TEXT = { device: "device's own heading", field: 'field vector' };

function fromProfile(form: Form, { settings }: CorrectionSource): Fitted {
  const stored = settings.profile;
  if (!stored) throw new UserError('Give the files of a drive, or a profile (--profile FILE).');
  const { name, heading, threeAxis, iron, deviation, latencyS, provenance } = stored;
  if (!threeAxis && !iron && !deviation && stored.biasDeg === null)
    throw new NoCorrection(
      `The profile "${name}" corrects nothing. Fit one to a drive (azimuth analyze --refine --save-profile).`,
    );
  if (form.heading && form.heading !== heading)
    throw new NoCorrection(
      `The profile "${name}" corrects the ${HEADING_TEXT[heading]}, and this target the ${HEADING_TEXT[form.heading]}. Make the correction from a drive.`,
    );
  const given = {
    ...stored,
    axes: stored.axes ?? settings.axes,
    biasDeg: settings.biasDeg === 'auto' ? stored.biasDeg : settings.biasDeg,
  };
  const profile = form.hold(atLoad(given, 0), null);
  const typedDeg = settings.declinationDeg === 'auto' ? null : settings.declinationDeg;
  const declinationDeg = biasHoldsDeclination(stored)
    ? 0
    : (typedDeg ?? stored.declinationDeg ?? provenance.declinationDeg);
  // The stored figure counts a field's average, and every term of the fit.
  const whole = heading === 'device' && profile.deviation === deviation && profile.biasDeg === stored.biasDeg;
  const withLagRmsDeg = (whole ? provenance.heldOutRmsDeg : null) ?? Number.NaN;
  const notes = [
    declinationDeg === null &&
      'The profile has no declination, so the heading is magnetic. Give that of your place (--declination DEG).',
    loadNote(stored, 'zero'),
    profile.biasDeg === null && 'The mounting bias was not measured, and is taken as zero.',
  ].filter((note) => note !== false);
  const rmsDeg = latencyS ? Number.NaN : withLagRmsDeg;
  return { profile, analysis: null, declinationDeg: declinationDeg ?? 0, rmsDeg, withLagRmsDeg, notes };
}
