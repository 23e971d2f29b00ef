using System.Reflection;
using Hawkline.Tests.Support;
using Xunit.v3;

[assembly: CommandWording]

namespace Hawkline.Tests.Support;

/// <summary>Tests quote a message as the command words it, whoever makes it. <see cref="OptionNameTests"/> has the rest.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class CommandWordingAttribute : BeforeAfterTestAttribute
{
    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        if (methodUnderTest.DeclaringType != typeof(OptionNameTests))
        {
            _ = OptionName.WordAs(option => option.Flag);
        }
    }
}
