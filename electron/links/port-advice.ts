/**
 * By the text of serialport's errors, which carry no code. Windows says "Access denied" for a port in use,
 * and of a refused baud rate only that SetCommState failed.
 */
const ADVICE: [RegExp, (path: string) => string][] = [
  [
    /Cannot lock|busy|Access denied/i,
    (path) =>
      `${path} is in use by another program. Close that (u-center, gpsd, ModemManager, a serial monitor) and try again.`,
  ],
  [
    /No such (file|device)|not found|Not a directory/i,
    (path) => `${path} does not exist. Plug the device in, and see "azimuth ports" for its path.`,
  ],
  [
    /Permission denied|not permitted/i,
    (path) =>
      `You have no permission to open ${path}. Join its group, which is dialout or uucp (sudo usermod -aG dialout $USER), and log in again.`,
  ],
  [
    /Inappropriate ioctl|Is a directory/i,
    (path) =>
      `${path} is not a serial port. See "azimuth ports" for those that are; a log file is read with "azimuth analyze".`,
  ],
  [
    /baud|SetCommState/i,
    (path) => `${path} does not accept that baud rate. Choose a standard one, such as 9600 or 115200.`,
  ],
];

export function serialAdvice(path: string, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // The path is part of the message, and may hold any word.
  const advice = ADVICE.find(([pattern]) => pattern.test(message.replaceAll(path, '')));
  return advice?.[1](path) ?? `${path} cannot be opened (${message}). Unplug the device, plug it in and try again.`;
}
