namespace GpuOpinion;

/// <summary>A setting, file or folder cannot be used. The message names the cause, and nothing has been lost.</summary>
/// <param name="message">The cause and, where there is one, the remedy.</param>
/// <param name="innerException">The failure underneath, if any.</param>
public sealed class InputException(string message, Exception? innerException = null)
    : Exception(message, innerException);

/// <summary>A device or its driver failed, or computed wrong numbers in the self-check.</summary>
/// <param name="message">The device and what went wrong.</param>
/// <param name="innerException">The failure underneath, if any.</param>
public sealed class BackendException(string message, Exception? innerException = null)
    : Exception(message, innerException);
