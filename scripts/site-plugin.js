// Names each page of the site by its heading, and each module by the name that users import.
const { Converter, ReflectionKind } = require('typedoc');

exports.load = ({ converter }) => {
  converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const page of project.documents) {
      const [heading] = page.content
        .map(({ text }) => text)
        .join('')
        .split('\n', 1);
      page.name = heading.replace(/^# |`/g, '');
    }
    for (const entry of project.getChildrenByKind(ReflectionKind.Module)) {
      entry.name = entry.name === 'index' ? 'tramline' : `tramline/${entry.name}`;
    }
  });
};
