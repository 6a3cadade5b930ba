import type { Drive } from '../../../model/drive.ts';
import type { DeviceIdentity } from '../../../model/sink.ts';

export interface ListedDevice extends DeviceIdentity {
  role: string;
}

type Named = Pick<Drive, 'receiver' | 'sources' | 'devices'> & { compass: { source: { name: string } } | null };

/** The receiver first, then the compass, then all others. What the user states comes before what the log says. */
export function devicesOf(named: Named, stated: DeviceIdentity[] = []): ListedDevice[] {
  const { receiver, compass, sources, devices = [] } = named;
  const sensing = [...sources.receivers, ...sources.compasses];
  const loose = devices.map(({ name }) => name).filter((name) => !sensing.includes(name));
  // A receiver with only raw measurements has no name as a source, though its file may say what it is.
  const receiverName = receiver ?? (loose.length === 1 ? loose[0] : 'raw measurements');
  const others = (names: string[], role: string): ListedDevice[] =>
    names.filter((name) => name !== receiverName && name !== compass?.source.name).map((name) => ({ role, name }));
  return [
    { role: 'GNSS receiver', name: receiverName },
    ...(compass ? [{ role: 'Compass', name: compass.source.name }] : []),
    ...others(sources.compasses, 'Other heading'),
    ...others(sources.receivers, 'Receiver, not used'),
    ...others(loose, 'Other device'),
  ].map((device) => {
    const [logged, typed] = [devices, stated].map((list) => list.find(({ name }) => name === device.name));
    return {
      ...device,
      model: logged?.model,
      serialNumber: typed?.serialNumber || logged?.serialNumber,
      firmware: typed?.firmware || logged?.firmware,
    };
  });
}
