import { isRos2Database } from './containers.ts';
import type { Format } from './format.ts';

export const bag: Format = async (content, options) => {
  const { head, bytes } = content;
  const streamed = head.startsWith('#ROSBAG V2.0') ? 'ROS 1 bag' : head.startsWith('\x89MCAP0') ? 'MCAP' : undefined;
  if (!streamed && !isRos2Database(content)) return undefined;
  const { decodeBag, STREAMED_BAGS } = await import('../bags/bag-reading.ts');
  if (streamed) {
    return {
      format: streamed,
      role: null,
      bytes,
      decode: (chunks, sink) => decodeBag(bytes, STREAMED_BAGS[streamed](chunks), sink, options),
    };
  }
  const { readRos2Database } = await import('../bags/ros2-database.ts');
  return {
    format: 'ROS 2 bag',
    role: null,
    bytes,
    decode: (_, sink, watcher) => decodeBag(bytes, (target) => readRos2Database(bytes, target, watcher), sink, options),
  };
};
