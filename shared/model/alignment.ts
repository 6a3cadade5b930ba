/** How the samples of a compass, or of a gyro, were put on the GNSS time scale. */
export type Alignment =
  /** Both have the logger's times, mapped to GNSS time from the earliest arrivals. */
  | 'arrival-times'
  /** A plain log: the last heading before an epoch has that epoch's time. */
  | 'line-order'
  /** The compass has UTC stamps of its own, which are taken at their word. */
  | 'utc-stamps'
  /** There is no GNSS, and the compass keeps the logger's times. */
  | 'compass-clock'
  /** No common clock: the compass's times must not be paired with a track. Without any clock they count samples. */
  | 'none';
