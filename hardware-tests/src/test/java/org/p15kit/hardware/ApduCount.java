package org.p15kit.hardware;

import java.util.List;
import java.util.Set;

/**
 * The counts of the APDUs that reached a card.
 *
 * @param apdus the commands, but for GET RESPONSE, which under T=0 is the second half of one
 * @param getResponses the GET RESPONSE commands
 * @param written the data bytes of the commands that create, write, delete or activate
 */
record ApduCount(int apdus, int getResponses, int written) {
  private static final int GET_RESPONSE = 0xC0;
  private static final Set<Integer> WRITING = Set.of(0xE0, 0xE4, 0xD6, 0xDC, 0xE2, 0xDA, 0x44);

  static ApduCount of(List<byte[]> commands) {
    int getResponses = 0;
    int written = 0;
    for (byte[] command : commands) {
      getResponses += (command[1] & 0xFF) == GET_RESPONSE ? 1 : 0;
      written += WRITING.contains(command[1] & 0xFF) ? Math.max(0, command.length - 5) : 0;
    }
    return new ApduCount(commands.size() - getResponses, getResponses, written);
  }
}
