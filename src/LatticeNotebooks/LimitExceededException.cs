namespace LatticeNotebooks;

/// <summary>A valid request that would need more work, memory or precision than <see cref="Limits"/> allow.</summary>
/// <param name="message">Which limit, and what to do instead.</param>
public sealed class LimitExceededException(string message) : Exception(message);
